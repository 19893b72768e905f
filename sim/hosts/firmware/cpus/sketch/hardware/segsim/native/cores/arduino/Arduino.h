/* The Arduino API for sketches that run on this computer. Each call costs the board's time. */
#ifndef Arduino_h
#define Arduino_h

#include <ctype.h>
#include <inttypes.h>
#include <limits.h>
#include <math.h>
#include <stdarg.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/* Clock sketches use these two names, which the boards' C library leaves free. */
#define daylight segsim_daylight
#define timezone segsim_timezone
#include <time.h>
#undef daylight
#undef timezone

#include "binary.h"
#include "pgmspace.h"
#include "pins_arduino.h"

typedef uint8_t byte;
typedef bool boolean;
typedef unsigned int word;
typedef uint8_t pin_size_t;
typedef uint8_t BitOrder;

/* On the ESP boards digitalWrite(pin, 0x100) writes LOW, and on the others HIGH. */
#if defined(ESP32) || defined(ESP8266)
typedef uint8_t segsim_written_level;
#else
typedef uint32_t segsim_written_level;
#endif

#define LOW 0
#define HIGH 1
#define LSBFIRST 0
#define MSBFIRST 1
#define RISING 1
#define FALLING 2
#define CHANGE 3

#define PI 3.14159265358979323846
#define HALF_PI (PI / 2)
#define TWO_PI (PI * 2)
#define DEG_TO_RAD (PI / 180)
#define RAD_TO_DEG (180 / PI)
#define EULER 2.71828182845904523536
#define radians(angle) (DEG_TO_RAD * (angle))
#define degrees(angle) (RAD_TO_DEG * (angle))
#define sq(x) ((x) * (x))
#define constrain(x, least, most) ((x) > (most) ? (most) : (x) < (least) ? (least) : (x))

#define _BV(place) (1U << (place))
#define bit(place) (1U << (place))
#define bitRead(x, place) (1 & (x) >> (place))
#define bitSet(x, place) ((x) |= 1ULL << (place))
#define bitClear(x, place) ((x) &= ~(1ULL << (place)))
#define bitToggle(x, place) ((x) ^= 1ULL << (place))
#define bitWrite(x, place, is_set) ((is_set) ? bitSet(x, place) : bitClear(x, place))
#define lowByte(x) ((uint8_t)(x))
#define highByte(x) ((uint8_t)((x) >> 8))

#define clockCyclesPerMicrosecond() (F_CPU / 1000000)
#define clockCyclesToMicroseconds(cycles) ((cycles) / clockCyclesPerMicrosecond())
#define microsecondsToClockCycles(time) (clockCyclesPerMicrosecond() * (time))
#define digitalPinToInterrupt(pin) (pin)
#define NOT_AN_INTERRUPT (-1)
#define interrupts() segsim_enable_interrupts(true)
#define noInterrupts() segsim_enable_interrupts(false)
#define sei() interrupts()
#define cli() noInterrupts()

/* Libraries name these beside their digitalWrite() paths. A sketch that calls one gets a note. */
#define digitalPinToPort(pin) 0
#define digitalPinToBitMask(pin) (1U << (pin) % 32)
#define portOutputRegister(port) segsim_port_register()
#define portInputRegister(port) segsim_port_register()
#define portModeRegister(port) segsim_port_register()

#ifdef __cplusplus
extern "C" {
#endif

void pinMode(uint8_t pin, uint8_t mode);
void digitalWrite(uint8_t pin, segsim_written_level level);
int digitalRead(uint8_t pin);
void shiftOut(uint8_t data_pin, uint8_t clock_pin, uint8_t order, uint8_t value);
uint8_t shiftIn(uint8_t data_pin, uint8_t clock_pin, uint8_t order);
int analogRead(uint8_t pin);
void analogReadResolution(int bits);
void analogWrite(uint8_t pin, int value);
void attachInterrupt(uint8_t pin, void (*handler)(void), int edges);
void detachInterrupt(uint8_t pin);

uint32_t millis(void);
uint32_t micros(void);
void delay(uint32_t milliseconds);
void delayMicroseconds(uint32_t microseconds);
void yield(void);

char *itoa(int value, char *text, int base);
char *utoa(unsigned value, char *text, int base);
char *ltoa(long value, char *text, int base);
char *ultoa(unsigned long value, char *text, int base);
char *dtostrf(double value, int width, unsigned decimals, char *text);
size_t segsim_strlcpy(char *to, const char *from, size_t size);
#define strlcpy segsim_strlcpy

void segsim_enable_interrupts(bool enabled);
volatile uint32_t *segsim_port_register(void);

#ifdef __cplusplus
}

#include "HardwareSerial.h"

void setup();
void loop();

uint32_t pulseIn(uint8_t pin, uint8_t level, uint32_t timeout = 1000000);
void tone(uint8_t pin, unsigned hertz, uint32_t milliseconds = 0);
void noTone(uint8_t pin);

int32_t random(int32_t limit);
int32_t random(int32_t least, int32_t limit);
void randomSeed(uint32_t seed);
int32_t map(int32_t value, int32_t from_low, int32_t from_high, int32_t to_low, int32_t to_high);

/* The two may differ in type, since a long here may not be the board's. */
template <class A, class B> constexpr auto min(A a, B b) {
    return b < a ? b : a;
}

template <class A, class B> constexpr auto max(A a, B b) {
    return a < b ? b : a;
}

inline uint16_t makeWord(uint16_t value) {
    return value;
}

inline uint16_t makeWord(uint8_t high, uint8_t low) {
    return static_cast<uint16_t>(high << 8 | low);
}
#define word(...) makeWord(__VA_ARGS__)

#include "WCharacter.h"

#if defined(ESP32) || defined(ESP8266)
#include "Esp.h"
#endif
#ifdef ESP32
#include "esp32-hal.h"
#endif
#endif

#endif
