// A counter on the TM1638 LED&KEY module, for an Arduino Uno. Key Sn adds n, and lights its LED.

const uint8_t STB_PIN = 4;
const uint8_t CLK_PIN = 6;
const uint8_t DIO_PIN = 7;

const uint8_t DATA_WRITE = 0x40;
const uint8_t DATA_READ = 0x42;
const uint8_t DISPLAY_ON_BRIGHT = 0x8F;
const uint8_t ADDRESS_0 = 0xC0;
const uint8_t PLACES = 8;

static uint32_t count;
static uint8_t heldKeys;

static void send(uint8_t byte) {
    shiftOut(DIO_PIN, CLK_PIN, LSBFIRST, byte);
}

static void open(uint8_t command) {
    digitalWrite(STB_PIN, LOW);
    send(command);
}

static void close() {
    digitalWrite(STB_PIN, HIGH);
}

static void show(uint32_t number, uint8_t leds) {
    static const uint8_t shapes[] = {0x3F, 0x06, 0x5B, 0x4F, 0x66, 0x6D, 0x7D, 0x07, 0x7F, 0x6F};
    uint8_t digits[PLACES] = {};
    uint8_t first = PLACES;
    do {
        digits[--first] = shapes[number % 10];
        number /= 10;
    } while (number && first);

    open(DATA_WRITE);
    close();
    open(ADDRESS_0);
    for (uint8_t place = 0; place < PLACES; place++) {
        send(digits[place]);
        send(bitRead(leds, place));
    }
    close();
}

// Bit 0 is S1. Each of the four bytes has one of S1 to S4 in bit 0, and one of S5 to S8 in bit 4.
static uint8_t readKeys() {
    uint8_t keys = 0;
    open(DATA_READ);
    pinMode(DIO_PIN, INPUT);
    for (uint8_t i = 0; i < 4; i++) {
        keys |= (shiftIn(DIO_PIN, CLK_PIN, LSBFIRST) & 0x11) << i;
    }
    close();
    pinMode(DIO_PIN, OUTPUT);
    return keys;
}

void setup() {
    Serial.begin(115200);
    digitalWrite(STB_PIN, HIGH); // before it is an output, so that it never dips
    pinMode(STB_PIN, OUTPUT);
    pinMode(CLK_PIN, OUTPUT);
    pinMode(DIO_PIN, OUTPUT);
    show(count, 0); // RAM is arbitrary at power-on, so it is filled before it can be seen
    open(DISPLAY_ON_BRIGHT);
    close();
    Serial.println("counter ready");
}

void loop() {
    const uint8_t keys = readKeys();
    for (uint8_t key = 0; key < PLACES; key++) {
        if (bitRead(keys & ~heldKeys, key)) {
            count += key + 1;
            Serial.println(count);
        }
    }
    heldKeys = keys;
    show(count, keys);
    delay(10);
}
