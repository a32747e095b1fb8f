/* The memory that a rank has left, in bytes. Infinite where there is no limit, or the system does not say. */
#pragma once

#define MEGABYTE 1e6

/* What RLIMIT_AS and RLIMIT_DATA leave. */
double mappable_bytes(void);

/* What the BLAS will map at its first use. */
double blas_buffer_bytes(void);

/* The machine's available memory and free swap, which all its ranks share. */
double machine_bytes(void);
