/* The names that C, C++ and their libraries have taken. Emitted code calls no library, but it is
 * linked with programs that do: a solution named j0 would replace theirs, and compilers fold calls
 * to the functions that they know. */
#include "spec/names.h"

#include <ctype.h>
#include <string.h>

/* In these lists every word stands between two spaces. */
static const char KEYWORDS[] =
    " alignas alignof and and_eq asm auto bitand bitor bool break case catch char class co_await "
    "co_return co_yield compl concept const const_cast consteval constexpr constinit continue "
    "decltype default delete do double dynamic_cast else enum explicit export extern false float "
    "for friend goto if inline int long mutable namespace new noexcept not not_eq nullptr operator "
    "or or_eq private protected public register reinterpret_cast requires restrict return short "
    "signed sizeof static static_assert static_cast struct switch template this thread_local throw "
    "true try typedef typeid typename typeof typeof_unqual union unsigned using virtual void "
    "volatile while xor xor_eq ";

/* Each also has forms for other types, such as sinf. */
static const char MATH_FUNCTIONS[] =
    " acos acosh acospi asin asinh asinpi atan atan2 atan2pi atanh atanpi cabs cacos cacosh "
    "canonicalize carg casin casinh catan catanh cbrt ccos ccosh ceil cexp cimag clog clog10 "
    "compoundn conj copysign cos cosh cospi cpow cproj creal csin csinh csqrt ctan ctanh dadd ddiv "
    "dfma dmul drem dsqrt dsub erf erfc exp exp10 exp10m1 exp2 exp2m1 expm1 fabs fadd fdim fdiv "
    "ffma finite floor fma fmax fmaximum fmaxmag fmin fminimum fminmag fmod fmul frexp fromfp "
    "fsqrt fsub gamma hypot ilogb isinf isnan j0 j1 jn ldexp lgamma llogb llrint llround log log10 "
    "log10p1 log1p log2 log2p1 logb logp1 lrint lround modf nan nearbyint nextafter nextdown "
    "nexttoward nextup pow pow10 pown powr remainder remquo rint rootn round roundeven rsqrt scalb "
    "scalbln scalbn signbit significand sin sincos sinh sinpi sqrt tan tanh tanpi tgamma "
    "totalorder "
    "trunc y0 y1 yn ";
static const char MATH_SUFFIXES[] = "  f l f16 f32 f64 f128 f32x f64x _r f_r l_r ";

static const char LIBRARY_NAMES[] =
    " a64l abort abs access acct alarm aligned_alloc alloca asctime asprintf assert at_quick_exit "
    "atexit atof atoi atol atoll basename bcmp bcopy bind brk bsearch bzero calloc chdir clearenv "
    "clearerr clock close complex connect crypt ctime daemon daylight difftime div drand48 dup "
    "ecvt environ erand48 errno execl execv exit fclose fcvt feclearexcept fegetenv fegetround "
    "feof feraiseexcept ferror fesetenv fesetround fetestexcept fflush ffs ffsl ffsll fgetc "
    "fgetpos fgets fileno fopen fork fpclassify fprintf fputc fputs fread free freopen fscanf "
    "fseek fsetpos ftell fwrite gcvt getc getchar getcwd getenv getline getopt getpid gets gettext "
    "getw gmtime imaginary imaxabs imaxdiv index initstate isalnum isalpha isascii isblank iscntrl "
    "isdigit isfinite isgraph isgreater isgreaterequal isless islessequal islessgreater islower "
    "isnormal isprint ispunct isspace issubnormal isunordered isupper isxdigit iszero jrand48 kill "
    "l64a labs ldiv link listen llabs lldiv localeconv localtime longjmp lrand48 lseek malloc "
    "mblen mbstowcs mbtowc memchr memcmp memcpy memmove mempcpy memset mkdir mkstemp mktemp mktime "
    "mmap mrand48 nice nrand48 offsetof on_exit open pause perror pipe poll popen posix_memalign "
    "printf pselect putc putchar putenv puts putw qsort quick_exit raise rand rand_r random read "
    "realloc realpath remove rename rewind rindex rmdir sbrk scanf seed48 select setbuf setenv "
    "setjmp setlocale setstate setvbuf signal signgam sleep snprintf socket sprintf srand srand48 "
    "srandom sscanf stat stderr stdin stdout stpcpy strcasecmp strcat strchr strcmp strcoll strcpy "
    "strcspn strdup strerror strftime strlen strncasecmp strncat strncmp strncpy strndup strnlen "
    "strpbrk strrchr strspn strstr strtod strtof strtok strtol strtold strtoll strtoul strtoull "
    "strxfrm swab sync system time timespec timeval timezone tmpfile tmpnam toascii tolower "
    "toupper truncate u_char u_int u_long u_short uint ulong ungetc unlink unsetenv ushort va_arg "
    "va_copy va_end va_list va_start valloc vfprintf vprintf vsnprintf vsprintf wait wcstombs "
    "wctomb write BIG_ENDIAN BUFSIZ BYTE_ORDER DECIMAL_DIG EDOM EOF ERANGE EXIT_FAILURE "
    "EXIT_SUCCESS FILE HUGE_VAL HUGE_VALF HUGE_VALL I INFINITY LITTLE_ENDIAN NAN NULL RAND_MAX "
    "SIZE_MAX ";

static const char RESERVED_NAMES[] = " main std i386 linux unix NDEBUG ";
static const char *const RESERVED_STARTS[] = {"_",    "frobgen_", "FROBGEN_", "FLT_",
                                              "DBL_", "LDBL_",    "FP_"};

enum { WORD_ROOM = NAME_LENGTH_LIMIT + 3 };

static bool is_listed(const char *list, const char *word, size_t length) {
    char spaced[WORD_ROOM];
    snprintf(spaced, sizeof spaced, " %.*s ", (int)length, word);
    return strstr(list, spaced) != NULL;
}

static bool is_identifier(const char *name) {
    for (const char *c = name; *c != '\0'; c++) {
        if (!isalnum((unsigned char)*c) && *c != '_') {
            return false;
        }
    }
    return *name != '\0' && !isdigit((unsigned char)*name);
}

static bool is_math_function(const char *name, size_t length) {
    for (size_t stem = 1; stem <= length; stem++) {
        if (is_listed(MATH_SUFFIXES, name + stem, length - stem) &&
            is_listed(MATH_FUNCTIONS, name, stem)) {
            return true;
        }
    }
    return false;
}

static bool ends_with(const char *name, const char *end) {
    return strlen(name) >= strlen(end) && strcmp(name + strlen(name) - strlen(end), end) == 0;
}

/* The types and limits of <stdint.h>, <stddef.h> and their like. */
static bool is_library_type_or_limit(const char *name) {
    static const char TYPES[] = " size ssize ptrdiff wchar wint max_align nullptr div ldiv lldiv "
                                "time clock off float double char8 char16 char32 ";
    const char *rest = name + (tolower((unsigned char)*name) == 'u');
    if (ends_with(name, "_t")) {
        return strncmp(rest, "int", 3) == 0 || is_listed(TYPES, name, strlen(name) - 2);
    }
    return strncmp(rest, "INT", 3) == 0 &&
           (ends_with(name, "_MAX") || ends_with(name, "_MIN") || ends_with(name, "_C"));
}

/* What is wrong with an identifier, or NULL. */
static const char *objection(const char *name, size_t length) {
    if (is_listed(KEYWORDS, name, length)) {
        return "is a keyword of C or C++";
    }
    if (is_math_function(name, length)) {
        return "would clash with the function of that name in libm";
    }
    if (is_listed(LIBRARY_NAMES, name, length) || is_library_type_or_limit(name)) {
        return "would clash with the C library's";
    }
    return is_listed(RESERVED_NAMES, name, length) ? "is reserved" : NULL;
}

status names_check(diag *log, const char *name) {
    const size_t length = strlen(name);
    if (length > NAME_LENGTH_LIMIT) {
        return diag_fail(log, STATUS_CANNOT, "the name is over the limit of %d characters",
                         NAME_LENGTH_LIMIT);
    }
    if (!is_identifier(name)) {
        diag_fail(log, STATUS_BAD_INPUT, "the name \"%s\" is not a C identifier", name);
        return diag_remedy(log, "use ASCII letters, digits and _, and start with a letter");
    }
    for (size_t i = 0; i < sizeof RESERVED_STARTS / sizeof *RESERVED_STARTS; i++) {
        if (strncmp(name, RESERVED_STARTS[i], strlen(RESERVED_STARTS[i])) == 0) {
            diag_fail(log, STATUS_BAD_INPUT, "the name \"%s\" is reserved", name);
            return diag_remedy(log, "do not start it with %s", RESERVED_STARTS[i]);
        }
    }
    if (strstr(name, "__") != NULL) {
        diag_fail(log, STATUS_BAD_INPUT, "the name \"%s\" is reserved in C++", name);
        return diag_remedy(log, "use one _ at a time");
    }
    const char *wrong = objection(name, length);
    if (wrong != NULL) {
        diag_fail(log, STATUS_BAD_INPUT, "the name \"%s\" %s", name, wrong);
        return diag_remedy(log, "give it a prefix, as in \"my_%s\"", name);
    }
    return STATUS_OK;
}
