#include "hal_segsim.h"
#include "sm1623b.h"

static void shows_digits(segsim_device *chip) {
    sm1623b_show((const uint8_t[]){0x06, 0x5B, 0x4F, 0x66, 0x6D, 0x7D, 0x07}, SM1623B_GRIDS);
    segsim_device_settle(chip);
    CHECK(segsim_device_shows(chip, "1234567"));
    CHECK(segsim_device_duty(chip) == 1);
}

static void reads_keys(segsim_device *chip) {
    CHECK(sm1623b_read_keys() == 0);
    segsim_device_press_key(chip, "K1:KS1");
    segsim_device_press_key(chip, "K3:KS10");
    segsim_device_settle(chip);
    CHECK(sm1623b_read_keys() == (SM1623B_KEY(1, 1) | SM1623B_KEY(3, 10)));
}

int main(void) {
    segsim_device *chip = test_begin("sm1623b");
    segsim_device_set(chip, "dout", "tied");
    sm1623b_begin(0);
    shows_digits(chip);
    reads_keys(chip);
    return test_end();
}
