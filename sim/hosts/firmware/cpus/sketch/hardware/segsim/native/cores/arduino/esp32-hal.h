/* What the ESP32's core adds, in the forms of both its version 2 and its version 3. */
#pragma once

#include "Esp.h"
#include "pins_arduino.h"

#define ESP_ARDUINO_VERSION_VAL(major, minor, patch) ((major) << 16 | (minor) << 8 | (patch))
#define ESP_ARDUINO_VERSION_MAJOR 3
#define ESP_ARDUINO_VERSION ESP_ARDUINO_VERSION_VAL(ESP_ARDUINO_VERSION_MAJOR, 0, 0)
#define APB_CLK_FREQ 80000000

/* Of FreeRTOS there are delays and critical sections, but no tasks. */
using TickType_t = uint32_t;
using portMUX_TYPE = int;
#define portMUX_INITIALIZER_UNLOCKED 0
#define portTICK_PERIOD_MS 1
#define pdMS_TO_TICKS(milliseconds) (milliseconds)
#define vTaskDelay delay
#define portENTER_CRITICAL(lock) noInterrupts()
#define portEXIT_CRITICAL(lock) interrupts()
#define portENTER_CRITICAL_ISR(lock) noInterrupts()
#define portEXIT_CRITICAL_ISR(lock) interrupts()

#define log_e(...)
#define log_w(...)
#define log_i(...)
#define log_d(...)

enum gpio_mode_t {
    GPIO_MODE_INPUT = INPUT,
    GPIO_MODE_OUTPUT = OUTPUT,
    GPIO_MODE_INPUT_OUTPUT = OUTPUT,
    GPIO_MODE_OUTPUT_OD = OUTPUT_OPEN_DRAIN,
    GPIO_MODE_INPUT_OUTPUT_OD = OUTPUT_OPEN_DRAIN,
};
#define gpio_set_direction pinMode
#define gpio_set_level(pin, level) digitalWrite(pin, (level) != 0)
#define gpio_get_level digitalRead

constexpr struct { SegsimOutputRegister out_w1ts, out_w1tc; } GPIO = {{true}, {false}};

int64_t esp_timer_get_time();
uint32_t esp_random();
uint32_t analogReadMilliVolts(uint8_t pin);

struct hw_timer_t;
hw_timer_t *timerBegin(uint32_t hertz);
hw_timer_t *timerBegin(uint8_t number, uint16_t divider, bool counts_up);
void timerAttachInterrupt(hw_timer_t *timer, void (*handler)(), bool on_edge = true);
void timerDetachInterrupt(hw_timer_t *timer);
void timerAlarm(hw_timer_t *timer, uint64_t ticks, bool repeats, uint64_t reload);
void timerAlarmWrite(hw_timer_t *timer, uint64_t ticks, bool repeats);
void timerAlarmEnable(hw_timer_t *timer);
void timerAlarmDisable(hw_timer_t *timer);
void timerRestart(hw_timer_t *timer);
#define timerStart timerAlarmEnable
#define timerStop timerAlarmDisable
#define timerEnd timerAlarmDisable

/* PWM only gets a note. */
bool ledcWrite(uint8_t channel, uint32_t duty);
#define ledcWriteTone ledcWrite
#define ledcSetup(channel, hertz, bits) ledcWrite(channel, 0)
#define ledcAttach(pin, hertz, bits) ledcWrite(pin, 0)
#define ledcAttachPin(pin, channel) ledcWrite(channel, 0)
