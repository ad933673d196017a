/* Paragraphs and formulas. A LaTeX formula is set as running mathematics, flush left, so that TeX
 * can break a long series over lines and pages; it needs only standard packages. */
#include "explain/document.h"

#include <string.h>

#include "explain/latex.h"
#include "ode/linear_system.h"

enum { LINE_WIDTH = 88 };
/* TeX holds a whole paragraph in its small memory, so a formula this long goes on in a new one. */
enum { LATEX_PARAGRAPH_BYTES = 20000 };

static const char PREAMBLE[] =
    "\\documentclass{article}\n"
    "\\usepackage{amsmath}\n"
    "\\usepackage[margin=2.5cm]{geometry}\n"
    "\\setlength{\\parindent}{0pt}\n"
    "\\setlength{\\parskip}{1ex}\n"
    "\\newenvironment{formula}\n"
    "  {\\par\\leftskip=2em\\hangindent=2em\\lineskip=1ex\\lineskiplimit=1ex$\\displaystyle}\n"
    "  {$\\par}\n"
    "\\begin{document}\n"
    "\\raggedright\n\n";

static void write_equation(document *page, const parsed_equation *written) {
    const char *formula = wording_equation(page->K, written, page->style);
    if (page->style == NOTATION_LATEX) {
        document_formula(page, "%s", formula);
    } else {
        text_format(&page->body, "%s\n", formula);
    }
}

document document_new(const equation *ode, notation style) {
    document page = {.K = ode->K, .style = style, .body = text_new(field_pool(ode->K))};
    if (ode->system == NULL) {
        write_equation(&page, &ode->written);
        return page;
    }
    for (slong i = 0; i < ode->system->written.count; i++) {
        write_equation(&page, &ode->system->written.equations[i]);
    }
    const char *name = print_name(ode->K, ode->written.unknown, style);
    document_paragraph(&page, "Eliminating the other unknowns gives this equation for %s:",
                       document_inline(&page, "%s", name));
    document_formula(&page, "%s", wording_equation(ode->K, &ode->written, style));
    return page;
}

static void begin_block(document *page) {
    text_add(&page->body, page->body.length > 0 ? "\n" : "");
}

void document_heading(document *page, const char *title) {
    begin_block(page);
    if (page->style == NOTATION_LATEX) {
        text_format(&page->body, "\\subsection*{%s}\n", title);
        return;
    }
    text_format(&page->body, "%s\n", title);
    for (size_t i = strlen(title); i > 0; i--) {
        text_add(&page->body, "-");
    }
    text_add(&page->body, "\n");
}

/* The length of the word at `start`. A space in brackets or beside a sign does not end it. */
static size_t word_length(const char *start) {
    int depth = 0;
    size_t i = 0;
    for (; start[i] != '\0'; i++) {
        depth += (strchr("([{", start[i]) != NULL) - (strchr(")]}", start[i]) != NULL);
        if (start[i] != ' ' || depth > 0 || i == 0) {
            continue;
        }
        const size_t sign = strspn(start + i + 1, "+-=<>");
        if (strchr("+-=<>", start[i - 1]) == NULL && !(sign > 0 && start[i + 1 + sign] == ' ')) {
            break;
        }
    }
    return i;
}

static size_t piece_length(const char *start) {
    return strcspn(start, "\n");
}

/* Fills lines with pieces that one byte separates; `glue` stands for it within a line. */
static void fill(text *out, const char *rest, size_t (*length_of)(const char *),
                 const char *separator_text, const char *indent, const char *hanging) {
    text_add(out, indent);
    size_t column = strlen(indent);
    for (bool first = true; *rest != '\0'; first = false) {
        const size_t length = length_of(rest);
        const bool breaks = !first && column + strlen(separator_text) + length > LINE_WIDTH;
        if (breaks) {
            text_format(out, "\n%s", hanging);
            column = strlen(hanging);
        } else if (!first) {
            text_add(out, separator_text);
            column += strlen(separator_text);
        }
        text_append(out, rest, length);
        column += length;
        rest += length + (rest[length] != '\0');
    }
    text_add(out, "\n");
}

static void write_latex_paragraph(text *out, const char *rest) {
    for (bool is_formula = false; *rest != '\0'; is_formula = !is_formula) {
        const size_t length = strcspn(rest, "$");
        (is_formula ? latex_append_breakable : text_append)(out, rest, length);
        rest += length;
        if (*rest == '$') {
            text_append(out, rest++, 1);
        }
    }
    text_add(out, "\n");
}

void document_paragraph(document *page, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    const char *words = pool_vformat(field_pool(page->K), format, arguments);
    va_end(arguments);
    begin_block(page);
    if (page->style == NOTATION_LATEX) {
        write_latex_paragraph(&page->body, words);
    } else {
        fill(&page->body, words, word_length, " ", "", "");
    }
}

static void write_latex_formula(text *out, const char *rest) {
    text_add(out, "\\begin{formula}\n");
    for (size_t start = out->length; *rest != '\0';) {
        if (out->length - start > LATEX_PARAGRAPH_BYTES) {
            text_add(out, "\\end{formula}\n\\begin{formula}{}\n");
            start = out->length;
        }
        const size_t length = piece_length(rest);
        text_add(out, "  ");
        latex_append_breakable(out, rest, length);
        text_add(out, "\n");
        rest += length + (rest[length] != '\0');
    }
    text_add(out, "\\end{formula}\n");
}

void document_formula(document *page, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    const char *formula = pool_vformat(field_pool(page->K), format, arguments);
    va_end(arguments);
    begin_block(page);
    if (page->style == NOTATION_LATEX) {
        write_latex_formula(&page->body, formula);
    } else {
        fill(&page->body, formula, piece_length, "", "    ", "        ");
    }
}

const char *document_inline(const document *page, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    const char *formula = pool_vformat(field_pool(page->K), format, arguments);
    va_end(arguments);
    return wording_inline(page->K, formula, page->style);
}

const char *document_number(const document *page, const number *a) {
    return wording_inline(page->K, print_number(page->K, a, page->style, POSITION_ALONE),
                          page->style);
}

status document_finish(text *out, const document *page) {
    if (field_status(page->K) == STATUS_OK) {
        const bool latex = page->style == NOTATION_LATEX;
        text_add(out, latex ? PREAMBLE : "");
        text_append(out, page->body.data, page->body.length);
        text_add(out, latex ? "\n\\end{document}\n" : "");
    }
    return field_status(page->K);
}
