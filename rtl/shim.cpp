// Puts the Verilated chips behind the C interface. No chip logic belongs here.
#include "segsim_rtl.h"

#include "segsim_rtl_chips.h"

#include <cstdio>
#include <cstring>
#include <mutex>

#if VM_COVERAGE
#include <cstdlib>
#include <string>
#include <unistd.h>
#endif

struct segsim_rtl {
    virtual ~segsim_rtl() = default;
    virtual void reset(bool clk, bool din, bool stb) = 0;
    virtual bool set_bus(bool clk, bool din, bool stb) = 0;
    virtual void set_k(uint8_t levels) = 0;
    virtual uint64_t run(uint64_t cycles) = 0;
    virtual segsim_rtl_outputs outputs() const = 0;
    virtual segsim_rtl_registers registers() const = 0;
    virtual void finish() = 0;
};

namespace {

// Verilator notes the newest context in an unguarded global.
std::mutex newest_context;

// An unlimited context would start a thread for each core.
struct SingleThreadedContext : VerilatedContext {
    SingleThreadedContext() {
        threads(1);
    }
};

#if VM_COVERAGE
void write_coverage(VerilatedContext &context) {
    const char *folder = std::getenv("SEGSIM_RTL_COVERAGE_DIR");
    if (folder == nullptr || *folder == '\0') {
        return;
    }
    const std::string suffix = ".dat";
    std::string path = std::string(folder) + "/rtl-XXXXXX" + suffix;
    const int file = mkstemps(&path[0], static_cast<int>(suffix.size()));
    if (file < 0) {
        std::perror("segsim: cannot write to SEGSIM_RTL_COVERAGE_DIR");
        return;
    }
    close(file);
    context.coveragep()->write(path.c_str());
}
#endif

template <class Model> class Chip final : public segsim_rtl {
  public:
    Chip() : model(&context) {
        model.eval();
        pulse_reset(true, true, true);
    }

    void reset(bool clk, bool din, bool stb) override {
        enter();
        pulse_reset(clk, din, stb);
    }

    bool set_bus(bool clk, bool din, bool stb) override {
        enter();
        apply_bus(clk, din, stb);
        sampled = packed_outputs();
        return model.dout;
    }

    // Only an oscillator edge looks at K, so the evaluation can wait for it.
    void set_k(uint8_t levels) override {
        model.k = levels & 7;
    }

    uint64_t run(uint64_t cycles) override {
        enter();
        const uint64_t before = sampled;
        uint64_t now = before;
        uint64_t ticks = 0;
        for (; ticks < cycles && now == before; ticks++) {
            model.osc = 1;
            model.eval();
            // Before the falling edge, so that a pin that waits for it shows as late.
            now = packed_outputs();
            model.osc = 0;
            model.eval();
        }
        sampled = now;
        return ticks;
    }

    segsim_rtl_outputs outputs() const override {
        return {static_cast<uint16_t>(sampled), static_cast<uint16_t>(sampled >> 16),
                static_cast<uint8_t>(sampled >> 32), (sampled >> 40 & 1) != 0,
                (sampled >> 41 & 1) != 0};
    }

    segsim_rtl_registers registers() const override {
        segsim_rtl_registers state{};
        for (unsigned i = 0; i < sizeof state.ram; i++) {
            state.ram[i] = static_cast<uint8_t>(model.ram[i / 4] >> (8 * (i % 4)));
        }
        state.grids = model.grids;
        state.brightness = model.brightness;
        state.address = model.address;
        state.fixed_address = model.fixed_address;
        state.display_on = model.display_on;
        state.scan_stopped = model.scan_stopped;
        state.keys = model.keys;
        state.buzzer_limit = model.buzzer_limit;
        state.buzzer_timer = model.buzzer_timer;
        return state;
    }

    void finish() override {
        Verilated::threadContextp(&context);
        model.final();
#if VM_COVERAGE
        write_coverage(context);
#endif
    }

  private:
    // System tasks such as $time find their context through the thread.
    void enter() {
        static thread_local bool entered_before = false;
        if (entered_before && Verilated::threadContextp() == &context) {
            return;
        }
        const std::lock_guard<std::mutex> lock(newest_context);
        Verilated::threadContextp(&context);
        entered_before = true;
    }

    void apply_bus(bool clk, bool din, bool stb) {
        model.clk = clk;
        model.din = din;
        model.stb = stb;
        model.eval();
    }

    // The bus moves while reset is held, so that its new levels are not edges.
    void pulse_reset(bool clk, bool din, bool stb) {
        model.rst = 1;
        model.eval();
        apply_bus(clk, din, stb);
        model.rst = 0;
        model.eval();
        sampled = packed_outputs();
    }

    uint64_t packed_outputs() const {
        return uint64_t{model.seg} | uint64_t{model.grid} << 16 | uint64_t{model.pad_grids} << 32 |
               uint64_t{model.buzz} << 40 | uint64_t{model.dout} << 41;
    }

    SingleThreadedContext context;
    Model model;
    uint64_t sampled = 0; // the outputs after the last edge that counts
};

} // namespace

segsim_rtl *segsim_rtl_create(const char *chip) {
    if (chip == nullptr) {
        return nullptr;
    }
    try {
        const std::lock_guard<std::mutex> lock(newest_context);
#define CREATE_IF_NAMED(name)                                                                      \
    if (std::strcmp(chip, #name) == 0)                                                             \
        return new Chip<V##name>;
        SEGSIM_RTL_EACH_CHIP(CREATE_IF_NAMED)
        return nullptr;
    } catch (...) {
        return nullptr;
    }
}

void segsim_rtl_destroy(segsim_rtl *rtl) {
    if (rtl == nullptr) {
        return;
    }
    const std::lock_guard<std::mutex> lock(newest_context);
    try {
        rtl->finish();
    } catch (...) {
        std::fputs("segsim: out of memory while closing the Verilog model\n", stderr);
    }
    delete rtl;
}

void segsim_rtl_reset(segsim_rtl *rtl, bool clk, bool din, bool stb) {
    rtl->reset(clk, din, stb);
}

bool segsim_rtl_set_bus(segsim_rtl *rtl, bool clk, bool din, bool stb) {
    return rtl->set_bus(clk, din, stb);
}

void segsim_rtl_set_k(segsim_rtl *rtl, uint8_t levels) {
    rtl->set_k(levels);
}

uint64_t segsim_rtl_run(segsim_rtl *rtl, uint64_t cycles) {
    return rtl->run(cycles);
}

segsim_rtl_outputs segsim_rtl_read_outputs(const segsim_rtl *rtl) {
    return rtl->outputs();
}

segsim_rtl_registers segsim_rtl_read_registers(const segsim_rtl *rtl) {
    return rtl->registers();
}
