#include "frontend/window/shell/events.h"

#include "frontend/window/app/input/input.h"
#include "frontend/window/app/opening.h"

static void move_pointer(const segsim_screen *screen, segsim_app *app, int x, int y) {
    segsim_pointer_move(app, (int)((float)x * screen->pixel_ratio),
                        (int)((float)y * screen->pixel_ratio));
}

static void take_button(const segsim_screen *screen, segsim_app *app,
                        const SDL_MouseButtonEvent *event) {
    if (event->button != SDL_BUTTON_LEFT && event->button != SDL_BUTTON_RIGHT) {
        return;
    }
    move_pointer(screen, app, event->x, event->y);
    if (event->state == SDL_PRESSED) {
        segsim_pointer_press(app, event->button == SDL_BUTTON_RIGHT ||
                                      (screen->modifiers & (KMOD_SHIFT | KMOD_CTRL)));
    } else {
        segsim_pointer_release(app);
    }
}

/* The keypad's keys count as the others of the same sign. */
static const char *name_of(SDL_Keycode key) {
    const char *name = SDL_GetKeyName(key == SDLK_KP_ENTER ? SDLK_RETURN : key);
    return SDL_strncmp(name, "Keypad ", SDL_strlen("Keypad ")) == 0 ? SDL_strchr(name, ' ') + 1
                                                                    : name;
}

static void take_key(segsim_app *app, const SDL_KeyboardEvent *event) {
    const segsim_keystroke key = {
        .name = name_of(event->keysym.sym),
        .control = event->keysym.mod & (KMOD_CTRL | KMOD_GUI),
        .shift = event->keysym.mod & KMOD_SHIFT,
        .repeat = event->repeat,
    };
    if (event->state == SDL_RELEASED) {
        segsim_keyboard_release(app, key.name);
    } else if (key.control && event->keysym.sym == SDLK_v) {
        char *text = SDL_GetClipboardText();
        segsim_keyboard_text(app, text ? text : "");
        SDL_free(text);
    } else {
        segsim_keyboard_press(app, key);
    }
}

static void take_window_event(segsim_screen *screen, segsim_app *app, Uint8 what) {
    switch (what) {
    case SDL_WINDOWEVENT_SIZE_CHANGED:
        segsim_screen_fit(screen, app);
        break;
    case SDL_WINDOWEVENT_FOCUS_LOST:
        screen->modifiers = 0;
        segsim_keyboard_lost(app);
        break;
    case SDL_WINDOWEVENT_LEAVE:
        segsim_pointer_move(app, -1, -1);
        break;
    default:
        segsim_app_refresh(app);
        break;
    }
}

void segsim_take_event(segsim_screen *screen, segsim_app *app, SDL_Event *event) {
    switch (event->type) {
    case SDL_QUIT:
        app->quitting = true;
        break;
    case SDL_WINDOWEVENT:
        take_window_event(screen, app, event->window.event);
        break;
    case SDL_RENDER_DEVICE_RESET:
        segsim_screen_fit(screen, app);
        break;
    case SDL_MOUSEMOTION:
        move_pointer(screen, app, event->motion.x, event->motion.y);
        break;
    case SDL_MOUSEBUTTONDOWN:
    case SDL_MOUSEBUTTONUP:
        take_button(screen, app, &event->button);
        break;
    case SDL_MOUSEWHEEL:
        segsim_pointer_scroll(app, event->wheel.y, event->wheel.x);
        break;
    case SDL_KEYDOWN:
    case SDL_KEYUP:
        screen->modifiers = event->key.keysym.mod;
        take_key(app, &event->key);
        break;
    case SDL_TEXTINPUT:
        /* Ctrl with Alt is AltGr on some systems. */
        if (!(screen->modifiers & KMOD_CTRL) || (screen->modifiers & KMOD_ALT)) {
            segsim_keyboard_text(app, event->text.text);
        }
        break;
    case SDL_TEXTEDITING:
        segsim_keyboard_compose(app, event->edit.text);
        break;
    case SDL_DROPFILE:
        segsim_app_drop(app, event->drop.file);
        SDL_free(event->drop.file);
        break;
    case SDL_DROPTEXT:
        SDL_free(event->drop.file);
        break;
    default:
        break;
    }
}

static segsim_busy_request request_of(const SDL_Event *event) {
    const SDL_Keysym *key = event->type == SDL_KEYDOWN ? &event->key.keysym : NULL;
    if (event->type == SDL_QUIT ||
        (key && key->sym == SDLK_q && (key->mod & (KMOD_CTRL | KMOD_GUI)))) {
        return SEGSIM_BUSY_QUIT;
    }
    if (key && key->sym == SDLK_ESCAPE) {
        return SEGSIM_BUSY_STOP;
    }
    return event->type == SDL_WINDOWEVENT && event->window.event == SDL_WINDOWEVENT_EXPOSED
               ? SEGSIM_BUSY_REPAINT
               : SEGSIM_BUSY_NOTHING;
}

static int keeps_event(void *context, SDL_Event *event) {
    segsim_busy_request *weightiest = context;
    const segsim_busy_request request = request_of(event);
    *weightiest = request > *weightiest ? request : *weightiest;
    return request == SEGSIM_BUSY_NOTHING;
}

segsim_busy_request segsim_look_at_events(void) {
    segsim_busy_request request = SEGSIM_BUSY_NOTHING;
    SDL_PumpEvents();
    SDL_FilterEvents(keeps_event, &request);
    return request;
}
