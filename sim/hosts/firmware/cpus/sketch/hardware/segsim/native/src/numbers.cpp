/* Random numbers, and numbers as text. */
#include "runtime.h"

namespace {

/* Every run gets the same numbers, so that a test can expect them. */
uint64_t random_state = 1;

uint32_t next_random() {
    random_state = random_state * UINT64_C(6364136223846793005) + UINT64_C(1442695040888963407);
    return static_cast<uint32_t>(random_state >> 32);
}

char *copy_number(char *text, const String &number) {
    number.toCharArray(text, number.length() + 1);
    return text;
}

} // namespace

int32_t random(int32_t limit) {
    return limit > 0 ? static_cast<int32_t>(next_random() % static_cast<uint32_t>(limit)) : 0;
}

int32_t random(int32_t least, int32_t limit) {
    const int64_t range = int64_t{limit} - least;
    return range > 0 ? static_cast<int32_t>(least + next_random() % range) : least;
}

void randomSeed(uint32_t seed) {
    random_state = seed ? seed : random_state;
}

#ifdef ESP32
uint32_t esp_random() {
    return next_random();
}
#endif

int32_t map(int32_t value, int32_t from_low, int32_t from_high, int32_t to_low, int32_t to_high) {
    const int64_t range = int64_t{from_high} - from_low;
    const int64_t product = (int64_t{value} - from_low) * (int64_t{to_high} - to_low);
    return range ? static_cast<int32_t>(to_low + product / range) : to_low;
}

char *itoa(int value, char *text, int base) {
    return copy_number(text, String(value, static_cast<unsigned>(base)));
}

char *utoa(unsigned value, char *text, int base) {
    return copy_number(text, String(value, static_cast<unsigned>(base)));
}

char *ltoa(long value, char *text, int base) {
    return itoa(static_cast<int>(value), text, base);
}

char *ultoa(unsigned long value, char *text, int base) {
    return utoa(static_cast<unsigned>(value), text, base);
}

char *dtostrf(double value, int width, unsigned decimals, char *text) {
    sprintf(text, "%*s", width, String(value, decimals).c_str());
    return text;
}

size_t segsim_strlcpy(char *to, const char *from, size_t size) {
    return static_cast<size_t>(snprintf(to, size, "%s", from));
}
