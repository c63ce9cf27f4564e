#include "linalg/system/team.h"

#include <pthread.h>
#include <sched.h>
#include <signal.h>
#include <stdatomic.h>
#include <stdbool.h>
#include <stdlib.h>

/* Waking a thread takes some 50 microseconds, so one that waits stays awake for a while first. */
enum {
    BUSY_PAUSES = 2000,
    PAUSES_BEFORE_SLEEP = 4000,
    STACK_BYTES = 1 << 20
};

struct Team {
    int size;
    pthread_mutex_t lock;
    pthread_cond_t begun;
    atomic_int round, busy, joined;
    TeamWork *work; /* NULL ends the threads */
    void *context;
    pthread_t threads[];
};

void team_pause(int *pauses)
{
    if (*pauses >= BUSY_PAUSES)
        sched_yield();
    *pauses += *pauses < PAUSES_BEFORE_SLEEP;
}

static void *serve(void *argument)
{
    Team *team = argument;
    int member = ++team->joined;
    for (int seen = 0;; seen++) {
        for (int pauses = 0; team->round == seen && pauses < PAUSES_BEFORE_SLEEP;)
            team_pause(&pauses);
        pthread_mutex_lock(&team->lock);
        while (team->round == seen)
            pthread_cond_wait(&team->begun, &team->lock);
        pthread_mutex_unlock(&team->lock);
        if (!team->work)
            return NULL;
        team->work(team->context, member);
        team->busy--;
    }
}

Error team_new(int members, Team **result)
{
    Team *team = *result = calloc(1, sizeof *team + members * sizeof(pthread_t));
    if (!team)
        return ERROR_MEMORY;
    pthread_mutex_init(&team->lock, NULL);
    pthread_cond_init(&team->begun, NULL);
    pthread_attr_t attributes;
    pthread_attr_init(&attributes);
    pthread_attr_setstacksize(&attributes, STACK_BYTES);
    sigset_t all, before; /* signals stay with the main thread */
    sigfillset(&all);
    pthread_sigmask(SIG_SETMASK, &all, &before);
    team->size = 1;
    while (team->size < members && pthread_create(&team->threads[team->size], &attributes, serve, team) == 0)
        team->size++;
    pthread_sigmask(SIG_SETMASK, &before, NULL);
    pthread_attr_destroy(&attributes);
    return ERROR_NONE;
}

int team_size(const Team *team)
{
    return team->size;
}

static void begin(Team *team, TeamWork *work, void *context)
{
    pthread_mutex_lock(&team->lock);
    team->work = work;
    team->context = context;
    team->busy = team->size - 1;
    team->round++;
    pthread_cond_broadcast(&team->begun);
    pthread_mutex_unlock(&team->lock);
}

void team_run(Team *team, TeamWork *work, void *context)
{
    begin(team, work, context);
    work(context, 0);
    for (int pauses = 0; team->busy > 0;)
        team_pause(&pauses);
}

void team_free(Team *team)
{
    if (!team)
        return;
    begin(team, NULL, NULL);
    for (int k = 1; k < team->size; k++)
        pthread_join(team->threads[k], NULL);
    pthread_cond_destroy(&team->begun);
    pthread_mutex_destroy(&team->lock);
    free(team);
}
