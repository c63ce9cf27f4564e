#include "linalg/system/team.h"

#include "linalg/system/machine.h"

#include <pthread.h>
#include <sched.h>
#include <signal.h>
#include <stdatomic.h>
#include <stdbool.h>
#include <stdlib.h>
#include <time.h>
#include <unistd.h>

/* Waking a thread takes some 50 microseconds, so one that waits first spins, then yields its core, and only
 * then sleeps. */
enum {
    BUSY_PAUSES = 2000,
    PAUSES_BEFORE_SLEEP = 4000,
    NAP_NANOSECONDS = 50000,
    STACK_BYTES = 1 << 20,
    CACHE_LINE = 64
};

/* door = members at work + OPEN * members that may join. */
enum {
    OPEN = 1 << 16
};

typedef struct {
    Team *team;
    pthread_t thread;
    pthread_cond_t called;
    atomic_int calls; /* so far */
    atomic_bool sleeps;
    char apart[CACHE_LINE];
    atomic_int next; /* of the pieces that it starts on */
    char apart_too[CACHE_LINE];
} Member;

struct Team {
    int size;
    int limit;
    pid_t process;
    pthread_mutex_t lock;
    Member *members;          /* NULL until a second is wanted. The first stands for the caller */
    const Deadline *deadline; /* may be NULL */
    bool at_work;
    atomic_bool ends;
    atomic_int door;
    TeamWork *work;
    void *context;
};

void team_pause(int *pauses)
{
    if (*pauses >= PAUSES_BEFORE_SLEEP)
        nanosleep(&(struct timespec){.tv_nsec = NAP_NANOSECONDS}, NULL);
    else if ((*pauses)++ >= BUSY_PAUSES)
        sched_yield();
}

bool team_has_waited_long(int pauses)
{
    return pauses >= PAUSES_BEFORE_SLEEP;
}

static void await_call(Member *member, int seen)
{
    for (int pauses = 0; !team_has_waited_long(pauses); team_pause(&pauses))
        if (member->calls != seen)
            return;
    pthread_mutex_lock(&member->team->lock);
    member->sleeps = true;
    while (member->calls == seen)
        pthread_cond_wait(&member->called, &member->team->lock);
    member->sleeps = false;
    pthread_mutex_unlock(&member->team->lock);
}

static bool enter(Team *team, int number)
{
    int door = team->door;
    while (door / OPEN > number)
        if (atomic_compare_exchange_weak(&team->door, &door, door + 1))
            return true;
    return false;
}

static void *serve(void *argument)
{
    Member *member = argument;
    Team *team = member->team;
    int number = (int)(member - team->members);
    for (int seen = 0;;) {
        await_call(member, seen);
        seen = member->calls;
        if (team->ends)
            return NULL;
        if (enter(team, number)) {
            team->work(team->context, number);
            team->door--;
        }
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

void team_watch(Team *team, const Deadline *deadline)
{
    team->deadline = deadline;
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
    if (!team || members <= 1 || team->at_work)
        return 1;
    if (team->limit == TEAM_ONE_PER_CORE)
        team->limit = cores_available();
    if (!team->members)
        team->members = calloc(team->limit, sizeof(Member));
    while (team->members && team->size < members && team->size < team->limit && add_member(team))
        team->size++;
    return team->size < members ? team->size : members;
}

static void call(Team *team, int members)
{
    for (Member *member = team->members + 1; member < team->members + members; member++) {
        member->calls++;
        if (!member->sleeps)
            continue;
        pthread_mutex_lock(&team->lock);
        pthread_cond_signal(&member->called);
        pthread_mutex_unlock(&team->lock);
    }
}

void team_run(Team *team, int members, TeamWork *work, void *context)
{
    if (!team || members <= 1 || team->at_work) {
        work(context, 0);
        return;
    }
    team->at_work = true;
    team->work = work;
    team->context = context;
    team->door = members * OPEN;
    call(team, members);
    work(context, 0);
    team->door -= members * OPEN;
    for (int pauses = 0; team->door > 0; team_pause(&pauses))
        if (team_has_waited_long(pauses))
            deadline_reached(team->deadline);
    team->at_work = false;
}

typedef struct {
    Member *member;
    int members, pieces;
    PieceWork *work;
    void *context;
} Sharing;

static int first_piece(const Sharing *sharing, int member)
{
    return (int)((long)sharing->pieces * member / sharing->members);
}

/* Work stealing: a member does its own pieces, then those that the others have left. */
static void take_pieces(void *context, int member)
{
    Sharing sharing = *(const Sharing *)context;
    for (int turn = 0; turn < sharing.members; turn++) {
        int owner = (member + turn) % sharing.members, end = first_piece(&sharing, owner + 1);
        atomic_int *next = &sharing.member[owner].next;
        for (int piece; *next < end && (piece = (*next)++) < end;)
            sharing.work(sharing.context, piece);
    }
}

void team_share(Team *team, int pieces, PieceWork *work, void *context)
{
    int members = team_start(team, pieces);
    if (members == 1) {
        for (int piece = 0; piece < pieces; piece++)
            work(context, piece);
        return;
    }
    Sharing sharing = {team->members, members, pieces, work, context};
    for (int k = 0; k < members; k++)
        atomic_store_explicit(&team->members[k].next, first_piece(&sharing, k), memory_order_relaxed);
    team_run(team, members, take_pieces, &sharing);
}

static void do_job(void *context, int piece)
{
    const TeamJob *job = (const TeamJob *)context + piece;
    if (job->work)
        job->work(job->context);
}

void team_both(Team *team, TeamJob first, TeamJob second)
{
    team_share(first.work && second.work ? team : NULL, 2, do_job, (TeamJob[]){first, second});
}

bool team_is_inherited(const Team *team)
{
    return team->process != getpid();
}

static void end_threads(Team *team)
{
    team->ends = true;
    if (team->members)
        call(team, team->size);
    for (int k = 1; team->members && k < team->size; k++) {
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
