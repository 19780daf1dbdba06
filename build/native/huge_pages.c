/* Lets the native build's heap use Linux's transparent huge pages. First touches of 4 KB pages can take half of a large model's run.

   The collector reserves one range for its heap and marks it MADV_DONTDUMP. It then opens pieces as small as 64 KB, and marks each
   MADV_DODUMP. The kernel gives a huge page only where all of it is open, so this opens whole ones. That is safe: the extra memory
   belongs to the heap and reads as zero, as it would when opened later. A collector that works otherwise only loses the gain.

   The linker's --wrap sends the runtime's calls of madvise here. The build on .NET has no such hook, so HeapReserve.cs, which both
   builds run for a large model, gives its own advice. */
#define _DEFAULT_SOURCE
#include <stdint.h>
#include <sys/mman.h>

enum { HUGE_PAGE = 2 << 20 };

int __real_madvise(void *address, size_t length, int advice);

/* The largest range so marked. It is reserved before any other thread allocates, and never changes afterwards. */
static uintptr_t heap_start, heap_end;

static void open_huge_pages(uintptr_t start, uintptr_t end)
{
    start = start / HUGE_PAGE * HUGE_PAGE;
    end = (end + HUGE_PAGE - 1) / HUGE_PAGE * HUGE_PAGE;
    if (start < heap_start || end > heap_end || mprotect((void *)start, end - start, PROT_READ | PROT_WRITE) != 0)
        return;
    __real_madvise((void *)start, end - start, MADV_DODUMP);
    __real_madvise((void *)start, end - start, MADV_HUGEPAGE);
}

int __wrap_madvise(void *address, size_t length, int advice)
{
    uintptr_t start = (uintptr_t)address;
    if (advice == MADV_DONTDUMP && length > heap_end - heap_start) {
        heap_start = start;
        heap_end = start + length;
    }
    if (advice == MADV_DODUMP)
        open_huge_pages(start, start + length);
    return __real_madvise(address, length, advice);
}
