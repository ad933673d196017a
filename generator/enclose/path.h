/* A path is a chain of frames along the real axis, from the solution's own point in one direction.
 * Of any two neighbours, one holds the other's centre in its disc. It is laid as far as needed, and
 * does not depend on the precision. */
#ifndef FROBGEN_ENCLOSE_PATH_H
#define FROBGEN_ENCLOSE_PATH_H

#include "enclose/frame.h"

enum { PATH_NODE_LIMIT = 20000 };

typedef struct path path;
typedef struct node node;
typedef struct arrival arrival;

/* The solution and its derivatives over a node's disc. */
typedef struct {
    pool memory;
    bundle *derivatives;
    slong made;  /* how many of them are there */
    slong depth; /* the highest that the radius allows */
    slong bits;
} disc;

struct node {
    frame at;
    mag_ptr step;  /* the disc's radius in t; 0 until path_measure */
    mag_ptr reach; /* 0 until it is asked for */
    path *owner;   /* the solution's own point starts both paths, and has either */
    slong index;   /* in the owner's nodes; -1 in a stop that is still ahead */
    node *next_stop;
    bool last;        /* the path ends here */
    arrival *arrival; /* for coordinates.c */
    disc cache;
};

struct path {
    problem *eq;
    int direction;
    mag_srcptr longest_step;
    node **nodes;
    slong count;
    slong capacity;
    node *stops; /* singular frames that are still ahead, the nearest first */
};

node *node_new(problem *eq, frame at);

void path_init(path *out, problem *eq, node *start, int direction, mag_srcptr longest_step);

/* Sets the node's step, unless it is set. */
status path_measure(node *n);

/* Adds a singular frame, nearer than the other stops and beyond the last node. No coordinates have
 * been asked for yet. */
void path_add_stop(path *route, node *stop);

/* Lays nodes until one is past the goal, or the path ends. With `watch`, it returns early, with the
 * last node, whenever the steps dwindle as they do before a singular point; else NULL. */
const node *path_walk(path *route, spot goal, bool watch);

/* The nodes on each side of x; the second is NULL past the end of the path. */
status path_neighbours(node *out[2], path *route, spot x);

#endif
