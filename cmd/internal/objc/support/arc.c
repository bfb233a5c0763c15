// What every program is linked with: ARC's entry points, and the life of a thread.
#include <pthread.h>
#include <signal.h>
#include <stdatomic.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include "bridge.h"

__asm__(".text\n.globl letsbuild_support\nletsbuild_support:\n");

// These two are most of what a program calls, so they have a shorter way in.
word objc_retain(word obj) {
    struct thread *self = thread_at(__builtin_return_address(0));
    if (self->untraced) letsbuild_retain(self->caller, obj);
    else GO(objc_retain, obj);
    return obj;
}

void objc_release(word obj) {
    struct thread *self = thread_at(__builtin_return_address(0));
    if (self->untraced) letsbuild_release(self->caller, obj);
    else GO(objc_release, obj);
}

ENTRY(objc_autorelease)
ENTRY(objc_retainAutorelease)
ENTRY(objc_storeStrong)
ENTRY(objc_autoreleasePoolPush)
ENTRY(objc_autoreleasePoolPop)
RETURNING_ENTRY(objc_autoreleaseReturnValue)
RETURNING_ENTRY(objc_retainAutoreleaseReturnValue)
ENTRY(objc_retainAutoreleasedReturnValue)
ENTRY(objc_claimAutoreleasedReturnValue)
ENTRY(objc_unsafeClaimAutoreleasedReturnValue)
ENTRY(objc_initWeak)
ENTRY(objc_initWeakOrNil)
ENTRY(objc_storeWeak)
ENTRY(objc_storeWeakOrNil)
ENTRY(objc_loadWeakRetained)
ENTRY(objc_loadWeak)
ENTRY(objc_copyWeak)
ENTRY(objc_moveWeak)
ENTRY(objc_destroyWeak)
ENTRY(objc_sync_enter)
ENTRY(objc_sync_exit)

// Reports whether the code that a value is returning to will take it at once.
word letsbuild_caller_accepts(const void *return_address) {
#if defined(__aarch64__)
    return *(const uint32_t *)return_address == 0xaa1d03fd; // clang's marker: mov x29, x29
#else
    const uint8_t *code = return_address;
    if (code[0] != 0x48 || code[1] != 0x89 || code[2] != 0xc7) return 0; // mov %rax, %rdi
    code += code[3] == 0x67 ? 4 : 3; // a linker may pad the call with a prefix
    if (*code != 0xe8) return 0;
    int32_t distance;
    memcpy(&distance, code + 1, sizeof distance);
    const void *callee = code + 5 + distance;
    return callee == objc_retainAutoreleasedReturnValue || callee == objc_claimAutoreleasedReturnValue ||
           callee == objc_unsafeClaimAutoreleasedReturnValue;
#endif
}

__thread struct thread letsbuild_thread;
static pthread_t main_thread;
static pthread_key_t has_called, is_counted;

void letsbuild_thread_begins(void) {
    letsbuild_thread.is_main = pthread_equal(pthread_self(), main_thread);
    pthread_setspecific(has_called, &letsbuild_thread);
}

static void empty_pools(void *unused) { GO(letsbuild_thread_exit); }

// A process ends with its last thread, but Go's threads never end. So the program's
// are counted, in case main calls pthread_exit.
static atomic_long running = 1;

static void count_exit(void *round) {
    // Asking to be called again lets the thread's other destructors run first.
    if ((word)round < 3) pthread_setspecific(is_counted, (char *)round + 1);
    else if (--running == 0) exit(0);
}

struct start { void *(*body)(void *), *argument; };

static void *run_counted(void *boxed) {
    struct start start = *(struct start *)boxed;
    free(boxed);
    pthread_setspecific(is_counted, (void *)1);
    return start.body(start.argument);
}

// The program is compiled with this name in place of pthread_create.
int letsbuild_pthread_create(pthread_t *thread, const pthread_attr_t *attributes, void *(*body)(void *), void *argument) {
    struct start *start = malloc(sizeof *start);
    if (!start) abort();
    *start = (struct start){body, argument};
    running++;
    int error = pthread_create(thread, attributes, run_counted, start);
    if (error) {
        running--;
        free(start);
    }
    return error;
}

#ifdef __ELF__
// Go would meet a crash inside a dealloc method with pages of its own stacks, unless
// it finds a handler to pass the signal to. So this runs before Go's library starts.
static void crash(int number) { signal(number, SIG_DFL); } // and the instruction faults again

static void claim_crashes(void) {
    struct sigaction action = {.sa_handler = crash, .sa_flags = SA_ONSTACK};
    sigaction(SIGSEGV, &action, NULL);
    sigaction(SIGBUS, &action, NULL);
    sigaction(SIGFPE, &action, NULL);
}

__attribute__((used, section(".preinit_array"))) static void (*const before_go)(void) = claim_crashes;
#endif

__attribute__((constructor(START_RUNTIME))) static void start(void) {
    main_thread = pthread_self();
    pthread_key_create(&has_called, empty_pools);
    pthread_key_create(&is_counted, count_exit);
    pthread_setspecific(is_counted, (void *)1);
    setvbuf(stdout, NULL, _IOLBF, 0); // so that a crash loses no line
    GO(letsbuild_start, (word)letsbuild_support);
}
