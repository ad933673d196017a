/* The names that C, C++ and their libraries have taken. Emitted code calls no library, but it is
 * linked with programs that do: a solution named j0 would replace theirs, and compilers fold calls
 * to the functions that they know. */
#include "spec/names.h"

#include <ctype.h>
#include <fnmatch.h>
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
    "compoundn conj copysign cos cosh cospi cpow cproj creal csin csinh csqrt ctan ctanh dadd "
    "ddiv dfma dmul drem dsqrt dsub erf erfc exp exp10 exp10m1 exp2 exp2m1 expm1 fabs fadd fdim "
    "fdiv ffma finite floor fma fmax fmaximum fmaximum_mag fmaximum_mag_num fmaximum_num fmaxmag "
    "fmin fminimum fminimum_mag fminimum_mag_num fminimum_num fminmag fmod fmul frexp fromfp "
    "fromfpx fsqrt fsub gamma getpayload hypot ilogb isinf isnan j0 j1 jn ldexp lgamma llogb "
    "llrint llround log log10 log10p1 log1p log2 log2p1 logb logp1 lrint lround modf nan "
    "nearbyint nextafter nextdown nexttoward nextup pow pow10 pown powr remainder remquo rint "
    "rootn round roundeven rsqrt scalb scalbln scalbn setpayload setpayloadsig signbit "
    "significand sin sincos sinh sinpi sqrt tan tanh tanpi tgamma totalorder totalordermag trunc "
    "ufromfp ufromfpx y0 y1 yn M_1_PI M_2_PI M_2_SQRTPI M_E M_LN10 M_LN2 M_LOG10E M_LOG2E M_PI "
    "M_PI_2 M_PI_4 M_SQRT1_2 M_SQRT2 ";
static const char MATH_SUFFIXES[] = "  f l f16 f32 f64 f128 f32x f64x _r f_r l_r ";

static const char LIBRARY_NAMES[] =
    " a64l abort abs access acct alarm aligned_alloc alloca arc4random asctime asprintf assert "
    "at_quick_exit atexit atof atoi atol atoll basename bcmp bcopy bind brk bsearch bzero calloc "
    "chdir clearenv clearerr clock close complex connect crypt ctime daemon daylight difftime "
    "div drand48 dup ecvt environ erand48 errno execl execv exit explicit_bzero fclose fcvt "
    "fd_mask fd_set feclearexcept fegetenv fegetround feof feraiseexcept ferror fesetenv "
    "fesetround fetestexcept fflush ffs ffsl ffsll fgetc fgetpos fgets fileno fopen fork "
    "fpclassify fprintf fputc fputs fread free freopen fscanf fseek fsetpos ftell fwrite gcvt "
    "getc getchar getcwd getenv getline getloadavg getopt getpid gets getsubopt gettext getw "
    "gmtime imaginary imaxabs imaxdiv index initstate isalnum isalpha isascii isblank "
    "iscanonical iscntrl isdigit isfinite isgraph isgreater isgreaterequal isless islessequal "
    "islessgreater islower isnormal isprint ispunct issignaling isspace issubnormal isunordered "
    "isupper isxdigit iszero jrand48 kill l64a labs lcong48 ldiv link listen llabs lldiv "
    "localeconv localtime longjmp lrand48 lseek malloc math_errhandling mblen mbstowcs mbtowc "
    "memccpy memchr memcmp memcpy memmem memmove mempcpy memrchr memset mkdir mkdtemp mkstemp "
    "mktemp mktime mmap mrand48 nice nrand48 offsetof on_exit open pause perror pipe poll popen "
    "posix_memalign printf pselect putc putchar putenv puts putw qsort qsort_r quick_exit raise "
    "rand rand_r random read realloc reallocarray realpath remove rename rewind rindex rmdir "
    "sbrk scanf seed48 select setbuf setenv setjmp setlocale setstate setvbuf signal signgam "
    "sleep snprintf socket sprintf srand srand48 srandom sscanf stat stderr stdin stdout stpcpy "
    "stpncpy strcasecmp strcat strchr strcmp strcoll strcpy strcspn strdup strerror strerror_r "
    "strftime strlen strncasecmp strncat strncmp strncpy strndup strnlen strpbrk strrchr strsep "
    "strsignal strspn strstr strtod strtof strtok strtok_r strtol strtold strtoll strtoul "
    "strtoull strxfrm swab sync system time timespec timeval timezone tmpfile tmpnam toascii "
    "tolower toupper truncate u_char u_int u_long u_short uint ulong ungetc unlink unsetenv "
    "ushort va_arg va_copy va_end va_list va_start valloc vfprintf vprintf vsnprintf vsprintf "
    "wait wcstombs wctomb write BIG_ENDIAN BOOL_MAX BUFSIZ BYTE_ORDER CHAR_BIT DECIMAL_DIG EDOM "
    "EOF ERANGE EXIT_FAILURE EXIT_SUCCESS FD_CLR FD_ISSET FD_SET FD_SETSIZE FD_ZERO FILE "
    "HUGE_VAL HUGE_VALF HUGE_VALL I INFINITY LITTLE_ENDIAN MATH_ERREXCEPT MATH_ERRNO MAXFLOAT "
    "MB_CUR_MAX MB_LEN_MAX NAME_MAX NAN NULL PATH_MAX RAND_MAX SNAN SNANF SNANL WNOHANG ";

/* Each of these is a name with _t; each of the next, with _MAX, _MIN or _WIDTH. */
static const char TYPES[] = " bfloat16 char16 char32 char8 clock clockid dev div double float "
                            "float16 float32 float64 gid id "
                            "ino key ldiv lldiv locale max_align mode nullptr off pid pthread "
                            "ptrdiff sigset size ssize time "
                            "timer uid wchar wint ";
static const char LIMITS[] =
    " CHAR LLONG LONG PTRDIFF SCHAR SHRT SIG_ATOMIC SIZE SSIZE UCHAR ULLONG "
    "ULONG USHRT WCHAR WINT ";

/* What <stdint.h> keeps for itself, and the like in <arm_neon.h> and <math.h>. */
static const char *const LIBRARY_PATTERNS[] = {"int*_t",
                                               "uint*_t",
                                               "INT*_MAX",
                                               "INT*_MIN",
                                               "INT*_C",
                                               "INT*_WIDTH",
                                               "UINT*_MAX",
                                               "UINT*_MIN",
                                               "UINT*_C",
                                               "UINT*_WIDTH",
                                               "float[136][246]x*_t",
                                               "poly[0-9]*x*_t",
                                               "HUGE_VAL_F*"};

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

static bool has_stem(const char *stems, const char *name, const char *ending) {
    const size_t length = strlen(name) - strlen(ending);
    return strlen(name) > strlen(ending) && strcmp(name + length, ending) == 0 &&
           is_listed(stems, name, length);
}

static bool is_library_name(const char *name, size_t length) {
    for (size_t i = 0; i < sizeof LIBRARY_PATTERNS / sizeof *LIBRARY_PATTERNS; i++) {
        if (fnmatch(LIBRARY_PATTERNS[i], name, 0) == 0) {
            return true;
        }
    }
    return is_listed(LIBRARY_NAMES, name, length) || has_stem(TYPES, name, "_t") ||
           has_stem(LIMITS, name, "_MAX") || has_stem(LIMITS, name, "_MIN") ||
           has_stem(LIMITS, name, "_WIDTH");
}

/* What is wrong with an identifier, or NULL. */
static const char *objection(const char *name, size_t length) {
    if (is_listed(KEYWORDS, name, length)) {
        return "is a keyword of C or C++";
    }
    if (is_math_function(name, length)) {
        return "would clash with a name in libm or <math.h>";
    }
    if (is_library_name(name, length)) {
        return "would clash with the C library's";
    }
    return is_listed(RESERVED_NAMES, name, length) ? "is reserved" : NULL;
}

status names_check(diag *log, const char *name) {
    const size_t length = strlen(name);
    if (length > NAME_LENGTH_LIMIT) {
        diag_fail(log, STATUS_CANNOT, "the name is over the limit of %d characters",
                  NAME_LENGTH_LIMIT);
        return diag_remedy(log, "shorten it");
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
