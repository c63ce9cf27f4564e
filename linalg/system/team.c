#include "linalg/system/team.h"

#include "linalg/system/cores.h"

#include <pthread.h>
#include <sched.h>
#include <signal.h>
#include <stdatomic.h>
#include <stdbool.h>
#include <stdlib.h>
#include <unistd.h>

/* Waking a thread takes some 50 microseconds, so one that waits stays awake for a while first. */
enum {
    BUSY_PAUSES = 2000,
    PAUSES_BEFORE_SLEEP = 4000,
    STACK_BYTES = 1 << 20
};

typedef struct {
    Team *team;
    pthread_t thread;
    pthread_cond_t called;
    atomic_int calls; /* so far */
} Member;

struct Team {
    int size;
    int limit;
    pid_t process;
    pthread_mutex_t lock;
    atomic_int busy;
    TeamWork *work; /* NULL ends the threads */
    void *context;
    Member *members; /* NULL until a second is wanted. The first is the caller's place, and unused */
};

void team_pause(int *pauses)
{
    if (*pauses >= BUSY_PAUSES)
        sched_yield();
    *pauses += *pauses < PAUSES_BEFORE_SLEEP;
}

bool team_has_waited_long(int pauses)
{
    return pauses >= PAUSES_BEFORE_SLEEP;
}

static void *serve(void *argument)
{
    Member *member = argument;
    Team *team = member->team;
    for (int seen = 0;; seen++) {
        for (int pauses = 0; member->calls == seen && pauses < PAUSES_BEFORE_SLEEP;)
            team_pause(&pauses);
        pthread_mutex_lock(&team->lock);
        while (member->calls == seen)
            pthread_cond_wait(&member->called, &team->lock);
        pthread_mutex_unlock(&team->lock);
        if (!team->work)
            return NULL;
        team->work(team->context, (int)(member - team->members));
        team->busy--;
    }
}

Error team_new(int members, Team **result)
{
    Team *team = *result = calloc(1, sizeof *team);
    if (!team)
        return ERROR_MEMORY;
    pthread_mutex_init(&team->lock, NULL);
    team->size = 1;
    team->limit = members;
    team->process = getpid();
    return ERROR_NONE;
}

static bool add_member(Team *team)
{
    Member *member = &team->members[team->size];
    member->team = team;
    pthread_cond_init(&member->called, NULL);
    pthread_attr_t attributes;
    pthread_attr_init(&attributes);
    pthread_attr_setstacksize(&attributes, STACK_BYTES);
    sigset_t all, before; /* signals stay with the host's threads */
    sigfillset(&all);
    pthread_sigmask(SIG_SETMASK, &all, &before);
    bool added = pthread_create(&member->thread, &attributes, serve, member) == 0;
    pthread_sigmask(SIG_SETMASK, &before, NULL);
    pthread_attr_destroy(&attributes);
    if (!added)
        pthread_cond_destroy(&member->called);
    return added;
}

int team_start(Team *team, int members)
{
    if (!team || members <= 1)
        return 1;
    if (team->limit == TEAM_ONE_PER_CORE)
        team->limit = cores_available();
    if (!team->members)
        team->members = calloc(team->limit, sizeof(Member));
    while (team->members && team->size < members && team->size < team->limit && add_member(team))
        team->size++;
    return team->size < members ? team->size : members;
}

static void call(Team *team, int members, TeamWork *work, void *context)
{
    pthread_mutex_lock(&team->lock);
    team->work = work;
    team->context = context;
    team->busy = members - 1;
    for (int k = 1; k < members; k++) {
        team->members[k].calls++;
        pthread_cond_signal(&team->members[k].called);
    }
    pthread_mutex_unlock(&team->lock);
}

void team_run(Team *team, int members, TeamWork *work, void *context)
{
    if (members > 1)
        call(team, members, work, context);
    work(context, 0);
    for (int pauses = 0; members > 1 && team->busy > 0;)
        team_pause(&pauses);
}

bool team_is_inherited(const Team *team)
{
    return team->process != getpid();
}

static void end_threads(Team *team)
{
    call(team, team->size, NULL, NULL);
    for (int k = 1; k < team->size; k++) {
        pthread_join(team->members[k].thread, NULL);
        pthread_cond_destroy(&team->members[k].called);
    }
    pthread_mutex_destroy(&team->lock);
}

void team_free(Team *team)
{
    if (!team)
        return;
    if (!team_is_inherited(team))
        end_threads(team);
    free(team->members);
    free(team);
}
