// Logicals, and the dates and times of ISO 8601, in the forms that data.table's `fread` takes.

#include "compactvec.h"

bool parse_logical(CvText text, double *out) {
    *out = is_word(text, "TRUE") || is_word(text, "true") || is_word(text, "True");
    return *out || is_word(text, "FALSE") || is_word(text, "false") || is_word(text, "False");
}

// Each of these takes something from the front of `rest`, or gives false.

static bool take_char(CvText *rest, char wanted) {
    if (rest->len == 0 || *rest->start != wanted) return false;
    *rest = (CvText){rest->start + 1, rest->len - 1};
    return true;
}

// A number of just so many digits, which is at most `most`.
static bool take_number(CvText *rest, size_t digits, int most, int *out) {
    if (rest->len < digits) return false;
    *out = 0;
    for (size_t i = 0; i < digits; i++) {
        if (rest->start[i] < '0' || rest->start[i] > '9') return false;
        *out = 10 * *out + (rest->start[i] - '0');
    }
    *rest = (CvText){rest->start + digits, rest->len - digits};
    return *out <= most;
}

// `2024-01-31`, as days since 1970.
static bool take_date(CvText *rest, double *days) {
    static const int days_before[] = {0, 31, 59, 90, 120, 151, 181, 212, 243, 273, 304, 334, 365};
    int year, month, day;
    if (!take_number(rest, 4, 9999, &year) || !take_char(rest, '-') || !take_number(rest, 2, 12, &month) ||
        !take_char(rest, '-') || !take_number(rest, 2, 31, &day) || month == 0 || day == 0) {
        return false;
    }
    const bool is_leap = year % 4 == 0 && (year % 100 != 0 || year % 400 == 0);
    const int leap_years_before = (year + 3) / 4 - (year + 99) / 100 + (year + 399) / 400, days_to_1970 = 719528;
    *days = 365 * year + leap_years_before + days_before[month - 1] + (is_leap && month > 2) + day - 1 - days_to_1970;
    return day <= days_before[month] - days_before[month - 1] + (is_leap && month == 2);
}

// `59` or `59.25`. Up to 14 decimals count, so that the digits are exact and their quotient is correctly rounded.
static bool take_seconds(CvText *rest, double *seconds) {
    int whole, digit;
    if (!take_number(rest, 2, 59, &whole)) return false;
    double digits = whole, scale = 1;
    const bool has_point = take_char(rest, '.');
    while (has_point && take_number(rest, 1, 9, &digit)) {
        if (scale == 1e14) continue;
        digits = 10 * digits + digit;
        scale *= 10;
    }
    *seconds = digits / scale;
    return !has_point || scale > 1;
}

// `Z`, `+01`, `+0100`, `+01:00` or nothing, as seconds ahead of UTC. A space may come before an offset.
static bool take_zone(CvText *rest, int *ahead) {
    int hours, minutes = 0;
    *ahead = 0;
    if (rest->len == 0 || take_char(rest, 'Z')) return true;
    take_char(rest, ' ');
    const int sign = take_char(rest, '+') ? 1 : take_char(rest, '-') ? -1 : 0;
    if (!sign || !take_number(rest, 2, 24, &hours)) return false;
    if ((take_char(rest, ':') || rest->len > 0) && !take_number(rest, 2, 59, &minutes)) return false;
    *ahead = sign * (3600 * hours + 60 * minutes);
    return true;
}

bool parse_date(CvText text, double *out) { return take_date(&text, out) && text.len == 0; }

// As seconds since 1970. A date alone is its midnight, and a time without a zone is in UTC.
bool parse_time(CvText text, double *out) {
    double days, seconds = 0;
    int hours = 0, minutes = 0, ahead = 0;
    if (!take_date(&text, &days)) return false;
    if (take_char(&text, 'T') || take_char(&text, ' ')) {
        if (!take_number(&text, 2, 23, &hours) || !take_char(&text, ':') || !take_number(&text, 2, 59, &minutes) ||
            !take_char(&text, ':') || !take_seconds(&text, &seconds) || !take_zone(&text, &ahead)) {
            return false;
        }
    }
    *out = (86400 * days + (3600 * hours + 60 * minutes - ahead)) + seconds;
    return text.len == 0;
}
