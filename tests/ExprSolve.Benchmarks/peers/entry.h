/* Managed code can leave the upper halves of the vector registers in use, which slows SSE code by up to three times. Each function
   that the benchmark times starts with this, so that a peer runs as fast here as in a process of its own. */
static inline void enter_peer(void)
{
#if defined(__x86_64__)
    if (__builtin_cpu_supports("avx")) __asm__ volatile("vzeroupper");
#endif
}
