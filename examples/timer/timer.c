/* A kitchen timer for an ATmega328P at 16 MHz and an SM1612. One key adds ten seconds, and the
 * other starts or stops the countdown. Each key beeps, and so does the end. */
#include <avr/interrupt.h>
#include <avr/io.h>
#include <avr/sleep.h>

#define BAUD 38400
#include <util/setbaud.h>

#include "sm1612.h"

#define KEY_ADD SM1612_KEY(1, 1)
#define KEY_START SM1612_KEY(1, 2)

enum {
    TICKS_A_SECOND = 50,
    MOST_SECONDS = 99 * 60 + 59,
    BRIGHTNESS = 7,
    POINT = 0x80,
};

typedef struct countdown {
    uint16_t seconds;
    uint8_t ticks;
    bool running;
} countdown;

/* Its only job is to end a sleep. */
ISR(TIMER1_COMPA_vect) {
}

static void start_ticks(void) {
    TCCR1B = _BV(WGM12) | _BV(CS11); /* counts F_CPU / 8 up to OCR1A */
    OCR1A = F_CPU / 8 / TICKS_A_SECOND - 1;
    TIMSK1 = _BV(OCIE1A);
    sei();
}

static void start_uart(void) {
    UBRR0 = UBRR_VALUE;
    UCSR0B = _BV(TXEN0);
}

static void say(const char *text) {
    for (; *text; text++) {
        loop_until_bit_is_set(UCSR0A, UDRE0);
        UDR0 = (uint8_t)*text;
    }
}

static void show(uint16_t seconds) {
    static const uint8_t digits[] = {0x3F, 0x06, 0x5B, 0x4F, 0x66, 0x6D, 0x7D, 0x07, 0x7F, 0x6F};
    const uint8_t patterns[] = {digits[seconds / 600], digits[seconds / 60 % 10] | POINT,
                                digits[seconds % 60 / 10], digits[seconds % 10]};
    sm1612_show(patterns, sizeof patterns);
}

static void take_keys(countdown *timer, uint32_t pressed) {
    if ((pressed & KEY_ADD) && timer->seconds + 10 <= MOST_SECONDS) {
        timer->seconds += 10;
        sm1612_beep(false);
    }
    if ((pressed & KEY_START) && timer->seconds) {
        timer->running = !timer->running;
        timer->ticks = 0;
        sm1612_beep(false);
        say(timer->running ? "started\n" : "stopped\n");
    }
}

static void count_down(countdown *timer) {
    if (++timer->ticks < TICKS_A_SECOND) {
        return;
    }
    timer->ticks = 0;
    if (--timer->seconds == 0) {
        timer->running = false;
        sm1612_beep(true);
        say("done\n");
    }
}

int main(void) {
    countdown timer = {0, 0, false};
    uint32_t held = 0;
    start_uart();
    say(sm1612_begin(BRIGHTNESS) ? "ready\n" : "the SM1612 does not answer\n");
    start_ticks();
    for (;;) {
        const uint32_t held_before = held;
        if (timer.running) {
            count_down(&timer);
        }
        sm1612_read_keys(&held);
        take_keys(&timer, held & ~held_before);
        show(timer.seconds);
        sleep_mode();
    }
}
