// Stands between a program and the Vulkan loader, and misbehaves on request as real drivers do.
//
// Build it as libvulkan.so.1, with REAL_LOADER defined as the quoted path of the real one and FOLDER as
// that of a folder, and put it on LD_LIBRARY_PATH. Before each call it reads FOLDER/fault, which holds a
// word and a number. Calls are counted from the last change to that file.
//
//   lose N            the device is lost at the Nth call, and stays lost
//   memory N          the Nth allocation of memory fails, and all after it
//   swapchains N      the next N swapchains are refused
//   surface 0         the window's surface is lost at each attempt to use it
//   display N         frames queue for a display of N hertz
//
// FOLDER/trace gets a line for each pipeline made, image acquired and frame presented. The last gives
// the time, in seconds since 1970, at which that display would show it.
#define _GNU_SOURCE
#include <dlfcn.h>
#include <stdint.h>
#include <stdio.h>
#include <string.h>
#include <time.h>
#include <unistd.h>

enum { OUT_OF_DEVICE_MEMORY = -2, INITIALIZATION_FAILED = -3, DEVICE_LOST = -4, SURFACE_LOST = -1000000000 };

// No function here takes more than six arguments, and all are integers or pointers.
typedef uintptr_t Word;
typedef int Call(Word, Word, Word, Word, Word, Word);
typedef void *Lookup(void *, const char *);

static char fault[64], kind[32];
static long number, calls, allocations, swapchains, presented;
static uint32_t image_count;
static double shown_at[8];

static int is(const char *name) { return !strcmp(kind, name); }

static void read_fault(void) {
    char line[sizeof fault] = "";
    FILE *file = fopen(FOLDER "/fault", "r");
    if (file) {
        if (!fgets(line, sizeof line, file)) line[0] = 0;
        fclose(file);
    }
    if (!strcmp(line, fault)) return;
    strcpy(fault, line);
    if (sscanf(fault, "%31s %ld", kind, &number) != 2) kind[0] = 0;
    calls = allocations = swapchains = 0;
}

static void trace(const char *what, double time) {
    FILE *file = fopen(FOLDER "/trace", "a");
    if (!file) return;
    fprintf(file, "%s %.6f\n", what, time);
    fclose(file);
}

static double now(void) {
    struct timespec time;
    clock_gettime(CLOCK_REALTIME, &time);
    return time.tv_sec + time.tv_nsec / 1e9;
}

static int allocate(Word unused) { return is("memory") && ++allocations >= number ? OUT_OF_DEVICE_MEMORY : 0; }

static int make_swapchain(Word create_info) {
    image_count = *(uint32_t *)(create_info + 32); // minImageCount
    presented = 0;
    return is("swapchains") && ++swapchains <= number ? INITIALIZATION_FAILED : 0;
}

static int acquire(Word unused) {
    if (is("surface")) return SURFACE_LOST;
    // An image comes free when the one presented after it reaches the screen.
    if (is("display") && presented >= image_count) {
        double wait = shown_at[(presented - image_count + 1) % 8] - now();
        if (wait > 0) usleep(wait * 1e6);
    }
    trace("acquire", now());
    return 0;
}

static int present(Word unused) {
    double time = now();
    if (is("display")) {
        double next_blank = ((int64_t)(time * number) + 1.0) / number;
        double after_last = presented ? shown_at[(presented - 1) % 8] + 1.0 / number : 0;
        time = shown_at[presented % 8] = next_blank > after_last ? next_blank : after_last;
    }
    presented++;
    trace("present", time);
    return 0;
}

static int make_pipeline(Word unused) { return trace("pipeline", now()), 0; }
static int nothing(Word unused) { return 0; }

#define CALLS(EACH) \
    EACH(vkAllocateMemory, allocate) EACH(vkCreateSwapchainKHR, make_swapchain) \
    EACH(vkAcquireNextImageKHR, acquire) EACH(vkQueuePresentKHR, present) \
    EACH(vkCreateGraphicsPipelines, make_pipeline) EACH(vkQueueSubmit, nothing) \
    EACH(vkGetSemaphoreCounterValue, nothing) EACH(vkWaitSemaphores, nothing) \
    EACH(vkGetFenceStatus, nothing) EACH(vkWaitForFences, nothing) \
    EACH(vkDeviceWaitIdle, nothing) EACH(vkQueueWaitIdle, nothing)

static Lookup *real_device_lookup;

// A lost device does no more work. The real one must first finish what it has, since its memory is
// about to be freed.
static Word last_queue;
static Call *real_wait_idle;
static int is_lost(const char *name, Word first_argument) {
    if (!strcmp(name, "vkQueueSubmit")) last_queue = first_argument;
    // The specification does not let these two report a loss.
    if (!strcmp(name, "vkAllocateMemory") || !strcmp(name, "vkCreateGraphicsPipelines")) return 0;
    if (!is("lose") || ++calls < number) return 0;
    if (calls == number && last_queue) real_wait_idle(last_queue, 0, 0, 0, 0, 0);
    return 1;
}

#define WRAP(name, before) \
    static Call *real_##name; \
    static int wrapped_##name(Word a, Word b, Word c, Word d, Word e, Word f) { \
        read_fault(); \
        int failure = is_lost(#name, a) ? DEVICE_LOST : before(b); \
        return failure ? failure : real_##name(a, b, c, d, e, f); \
    }
CALLS(WRAP)

static void *device_lookup(void *device, const char *asked) {
    void *real = real_device_lookup(device, asked);
    if (!strcmp(asked, "vkQueueWaitIdle")) real_wait_idle = real, last_queue = 0;
#define SWAP(name, before) if (real && !strcmp(asked, #name)) return real_##name = real, wrapped_##name;
    CALLS(SWAP)
    return real;
}

void *vkGetInstanceProcAddr(void *instance, const char *asked) {
    static Lookup *real_lookup;
    if (!real_lookup) real_lookup = dlsym(dlopen(REAL_LOADER, RTLD_NOW | RTLD_DEEPBIND), "vkGetInstanceProcAddr");
    void *real = real_lookup(instance, asked);
    if (real && !strcmp(asked, "vkGetDeviceProcAddr")) return real_device_lookup = real, device_lookup;
    return real;
}
