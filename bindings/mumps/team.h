/* The ranks of one solve. The leader gives orders, and all carry them out together. */
#pragma once

#include "factor.h"
#include "scratch.h"

enum { LEADER = 0 };

typedef enum { PREPARE, ANALYSE, FACTORIZE, SOLVE, ENLARGE, DISMISS } Task;

typedef struct {
    Task task;
    /* For PREPARE: each rank's limit in bytes, and the out-of-core directory or "". */
    double memory_limit;
    char directory[LONGEST_SCRATCH_PARENT + 1];
    /* For ANALYSE. */
    bool is_definite;
} Order;

typedef struct {
    /* All the ranks, and those on this one's machine. */
    MPI_Comm comm, machine;
    int rank, ranks;
    /* If there, and set on any rank, the order in hand ends as STOPPED. */
    const atomic_int *stop;
    Scratch scratch;
    Factor factor;
    /* The leader's alone: the equations, and the bytes that the method needs beside the factor. */
    Equations equations;
    double method_bytes;
    /* The bytes that memory_limit, the process's limits and the machine allow. */
    double memory_limit, mappable_at_first, mappable, available;
} Team;

/* Collective. */
void team_form(Team *team, MPI_Comm comm, const atomic_int *stop);
void team_free(Team *team);

/* For the leader. */
Outcome team_order(Team *team, const Order *order);
void team_dismiss(Team *team);

/* For the other ranks: carries out orders until dismissed. */
void team_serve(Team *team);
