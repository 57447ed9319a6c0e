#pragma once

/// Marks the symbols that a shared build exports. Everything else is hidden.
#if defined(_WIN32) && defined(GWIO_SHARED)
#if defined(gwio_EXPORTS)
#define GWIO_API __declspec(dllexport)
#else
#define GWIO_API __declspec(dllimport)
#endif
#elif defined(_WIN32)
#define GWIO_API
#else
#define GWIO_API __attribute__((visibility("default")))
#endif
