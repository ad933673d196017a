/* A path is a chain of frames along the real axis, from the solution's own point in one direction.
 * Of any two neighbours, one holds the other's centre in its disc. It is laid as far as needed, and
 * does not depend on the precision. */
#ifndef FROBGEN_ENCLOSE_PATH_H
#define FROBGEN_ENCLOSE_PATH_H

#include "enclose/frame.h"

enum { PATH_NODE_LIMIT = 20000 };

typedef struct path path;
typedef struct path_node path_node;
typedef struct node_state node_state;

/* The solution and its derivatives over a node's disc. */
typedef struct {
    pool memory;
    germ *derivatives;
    slong made;  /* how many of them are there */
    slong depth; /* the highest that the radius allows */
    slong bits;
} disc;

/* What gives the coordinates at an ordinary node that starts a path, to about `bits`. */
typedef struct {
    status (*supply)(acb_ptr out, void *context, spot centre, slong bits);
    void *context;
} node_source;

struct path_node {
    frame at;
    mag_ptr step;  /* the disc's radius in t; 0 until path_measure */
    mag_ptr reach; /* 0 until it is asked for */
    path *owner;   /* the solution's own point starts both paths, and has either */
    slong index;   /* in the owner's nodes; -1 in a stop that is still ahead */
    path_node *next_stop;
    bool last;         /* the path ends here */
    node_state *state; /* for coordinates.c */
    disc cache;
    node_source source; /* zeros in any other node */
};

struct path {
    problem *eq;
    int direction;
    mag_srcptr longest_step; /* but a step may be as long as the path before it */
    path_node **nodes;
    slong count;
    slong capacity;
    path_node *stops; /* singular frames that are still ahead, the nearest first */
};

path_node *node_new(problem *eq, frame at);

void path_init(path *out, problem *eq, path_node *start, int direction, mag_srcptr longest_step);

/* Sets the node's step, unless it is set. */
status path_measure(path_node *n);

/* Adds a singular frame, nearer than the other stops and beyond the last node. No coordinates have
 * been asked for yet. */
void path_add_stop(path *route, path_node *stop);

/* Lays nodes until one is past the goal, or the path ends. With `watch`, it returns early, with the
 * last node, whenever the steps dwindle as they do before a singular point; else NULL. */
const path_node *path_walk(path *route, spot goal, bool watch);

/* Whether the path passes x, or ends, within this many steps. It lays no more. */
bool path_gets_to(path *route, spot x, slong steps);

/* The nodes on each side of x; the second is NULL past the end of the path. */
status path_neighbours(path_node *out[2], path *route, spot x);

#endif
