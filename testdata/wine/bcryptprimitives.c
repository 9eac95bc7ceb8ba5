/* Wine 8 has no bcryptprimitives.dll, and a Go program does not start without this one function from it. */
#include <windows.h>
#include <ntsecapi.h>

__declspec(dllexport) BOOL WINAPI ProcessPrng(PBYTE data, SIZE_T size)
{
    return size <= MAXDWORD && RtlGenRandom(data, (ULONG)size);
}
