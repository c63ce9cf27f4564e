/* A plunge: from an open node depth first, for as long as that looks as good as the other open nodes. */
#include "core/search/heuristics/heuristics.h"
#include "linalg/system/growth.h"

/* Leaves a child for the queue, with the decisions above it. */
static void park(Worker *worker, const Frame *frame)
{
    Relaxation *relaxation = worker->relaxation;
    size_t start_size = frame->has_slot ? relaxation->start_size : 0;
    size_t bytes = sizeof(Node) + frame->depth * sizeof(Bound) + start_size;
    Node *node = malloc(bytes);
    if (!node) {
        worker->error = ERROR_MEMORY;
        return;
    }
    *node = (Node){frame->child, bytes + SEARCH.node_overhead, .depth = frame->depth};
    for (Index level = 0; level < frame->depth; level++)
        node->path[level] = worker->domain.levels[level].decision;
    if (start_size > 0) {
        node->start = (unsigned char *)(node->path + frame->depth);
        relaxation->kind->save(relaxation, frame->slot, node->start);
    }
    if (queue_push(&worker->queue, node))
        worker->error = ERROR_MEMORY;
    worker->work += 300.0 + 2.0 * frame->depth;
}

static void push_frame(Worker *worker, Frame frame)
{
    if (GROW(worker->frames, worker->frame_room, worker->frame_count + 1))
        worker->frames[worker->frame_count++] = frame;
    else
        worker->error = ERROR_MEMORY;
}

/* The levels that the node shares with the last one stay. False if it is infeasible. */
static bool follow_path(Worker *worker, const Node *node)
{
    Domain *domain = &worker->domain;
    Index shared = 0;
    while (shared < node->depth && shared < domain->depth - domain->infeasible &&
           domain->levels[shared].decision.s == node->path[shared].s &&
           domain->levels[shared].decision.value == node->path[shared].value)
        shared++;
    domain_backtrack(domain, shared);
    for (Index level = shared; node_propagate(worker); level++) {
        if (level == node->depth)
            return true;
        domain_decide(domain, node->path[level]);
    }
    witness_check_node(worker, true, "propagation");
    return false;
}

/* Solves the node of the worker's domain, and pushes its children. */
static NodeState visit(Worker *worker, const Child *child, Index slot, bool is_first)
{
    Domain *domain = &worker->domain;
    Index changes = domain->changes;
    long iterations = worker->relaxation->iterations;
    if (child->decision.s >= 0)
        domain_decide(domain, child->decision);
    worker->bound = child->bound;
    NodeState state = node_solve(worker, NULL, NO_LIMITS);
    if (state == NODE_STOPPED)
        return state;
    worker->nodes += child->decision.s >= 0;
    worker->all_nodes++;
    worker->node_iterations += worker->relaxation->iterations - iterations;
    branching_observe(worker, child, state == NODE_CLOSED, domain->changes - changes);
    if (state == NODE_OPEN && heuristics_run_at_node(worker, slot, is_first))
        state = node_solve(worker, NULL, NO_LIMITS);
    for (; state == NODE_OPEN; state = node_solve(worker, NULL, NO_LIMITS)) {
        Child children[2];
        bool has_slot;
        if (branching_choose(worker, slot, &has_slot, children) == CHOICE_AGAIN)
            continue;
        for (int k = 0; k < 2; k++)
            push_frame(worker, (Frame){children[k], domain->depth, slot, has_slot});
        break;
    }
    return state;
}

/* A child of the last node goes on more readily than one that needs a backtrack. */
static bool is_worth_visiting(const Worker *worker, const Frame *frame, bool is_next, long nodes, double work,
                              double jump)
{
    if (worker->nodes >= worker->node_allowance)
        return false;
    if (worker->is_short_of_memory || work < SEARCH.jump_factor * jump)
        return true;
    double span = worker->incumbent.cutoff - worker->lower;
    if (is_next)
        return !(frame->child.guess - worker->lower > SEARCH.plunge_fraction * span);
    if (nodes >= SEARCH.plunge_nodes || work > SEARCH.plunge_work)
        return false;
    return !(frame->child.guess - worker->lower > SEARCH.backtrack_fraction * span);
}

void plunge(Worker *worker, const Node *node)
{
    Relaxation *relaxation = worker->relaxation;
    Domain *domain = &worker->domain;
    worker->plunges++;
    double left = worker_work(worker);
    long nodes = worker->nodes;
    if (node->child.bound >= worker->incumbent.enough) {
        node_drop(worker, node->child.bound);
        return;
    }
    if (!follow_path(worker, node)) {
        worker->nodes++;
        return;
    }
    if (node->start)
        relaxation->kind->load(relaxation, node->start);
    double began = worker_work(worker);
    Frame frame = {node->child, .slot = -1};
    for (bool is_first = true, goes_on = true; goes_on; is_first = false) {
        Index slot = worker->frame_count > 0 ? worker->frames[worker->frame_count - 1].slot + 1 : 0;
        NodeState state = visit(worker, &frame.child, slot, is_first);
        if (state == NODE_STOPPED)
            park(worker,
                 &(Frame){{{-1, 0.0}, worker->bound, frame.child.guess, frame.child.estimate, 0.0, 0.0},
                          .depth = domain->depth});
        goes_on = false;
        for (bool is_next = state == NODE_OPEN; !goes_on && worker->frame_count > 0; is_next = false) {
            frame = worker->frames[--worker->frame_count];
            if (frame.child.bound >= worker->incumbent.enough) {
                node_drop(worker, frame.child.bound);
            } else if (state == NODE_STOPPED ||
                       !is_worth_visiting(worker, &frame, is_next, worker->nodes - nodes,
                                          worker_work(worker) - began, began - left)) {
                park(worker, &frame);
            } else {
                goes_on = true;
                domain_backtrack(domain, frame.depth);
                if (!is_next && frame.has_slot)
                    relaxation->kind->rewind(relaxation, frame.slot);
            }
        }
    }
}
