/* The entry point of the tool on x64 Linux. It hands the process to the native build where that can run, and else to the one on .NET.
   The choice cannot be made in C#: the native build stops before its Main on a processor that lacks its instructions. */
#define _POSIX_C_SOURCE 200809L
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

/* What a shell returns for a program that it cannot start. */
enum { CANNOT_START = 126 };

/* The levels x86-64-v3 and x86-64-v4. No processor has these parts of a level and lacks its others. */
static int has_instructions(void)
{
    int has = __builtin_cpu_supports("avx2") && __builtin_cpu_supports("fma") && __builtin_cpu_supports("bmi2");
#ifdef NEEDS_AVX512
    has = has && __builtin_cpu_supports("avx512vl") && __builtin_cpu_supports("avx512bw") && __builtin_cpu_supports("avx512dq");
#endif
    return has;
}

/* The servers use reflection, so the native build leaves them out. Only --json may come before a command. */
static int is_server(char **arguments)
{
    while (*arguments && strcmp(*arguments, "--json") == 0)
        arguments++;
    return *arguments && (strcmp(*arguments, "lsp") == 0 || strcmp(*arguments, "workbench") == 0);
}

static int is_declined(void)
{
    const char *wish = getenv("EXPRSOLVE_NATIVE");
    return wish && strcmp(wish, "0") == 0;
}

/* Replaces this process by a program in the launcher's folder. It returns only if that fails. */
static void become(const char *program, char **argv)
{
    char launcher[PATH_MAX];
    char path[2 * PATH_MAX];
    ssize_t length = readlink("/proc/self/exe", launcher, sizeof launcher - 1);
    if (length < 0)
        return;
    launcher[length] = '\0';
    int folder_length = (int)(strrchr(launcher, '/') - launcher);
    snprintf(path, sizeof path, "%.*s/%s", folder_length, launcher, program);
    execv(path, argv);
}

int main(int argc, char **argv)
{
    if (argc > 0 && has_instructions() && !is_server(argv + 1) && !is_declined())
        become("native/exprsolve", argv);
    become("ExprSolve.Cli", argv);
    perror("exprsolve: cannot start ExprSolve.Cli in the launcher's folder");
    fputs("Link to the installed command and do not copy it, or install the tool again.\n", stderr);
    return CANNOT_START;
}
