#include "config/ini_text.h"

#include <ctype.h>
#include <string.h>

#include "base/util.h"

/* A no-break space comes with text pasted from a web page. */
size_t ini_blank_length(const char *at)
{
    return isspace((unsigned char)*at) ? 1 : strncmp(at, "\xC2\xA0", 2) == 0 ? 2 : 0;
}

char *ini_trimmed(char *text)
{
    while (ini_blank_length(text))
        text += ini_blank_length(text);
    char *end = text;
    for (char *at = text; *at; at += ini_blank_length(at) ? ini_blank_length(at) : 1)
        end = ini_blank_length(at) ? end : at + 1;
    *end = '\0';
    return text;
}

bool ini_is_comment(const char *text)
{
    text += strspn(text, " \t");
    return !*text || *text == '#' || *text == ';';
}

/* NULL unless the text is in quotes, perhaps with a comment behind them. */
static char *unquoted(char *text)
{
    static const char *const quotes[][2] = {{"\"", "\""}, {"'", "'"}, {"“", "”"}, {"‘", "’"}};
    for (size_t i = 0; i < COUNT_OF(quotes); i++) {
        if (strncmp(text, quotes[i][0], strlen(quotes[i][0])) != 0)
            continue;
        char *inside = text + strlen(quotes[i][0]);
        for (char *end = inside; (end = strstr(end, quotes[i][1])) != NULL; end++) {
            if (ini_is_comment(end + strlen(quotes[i][1]))) {
                *end = '\0';
                return inside;
            }
        }
    }
    return NULL;
}

char *ini_bare_value(char *text, bool may_have_comment)
{
    char *inside = unquoted(text = ini_trimmed(text));
    if (inside)
        return inside;
    for (char *at = text; may_have_comment && *at; at++) {
        if ((*at == '#' || *at == ';') && (at == text || isspace((unsigned char)at[-1]))) {
            *at = '\0';
            break;
        }
    }
    return ini_trimmed(text);
}
