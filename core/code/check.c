/* Checks a written code by growing its tree, one codeword after another. */
#include "base/memory.h"
#include "hufflane.h"

/* A branch is the number of an inner node, or one of these. Node 0, the root, is nobody's child. */
#define VACANT ((size_t)0)
#define LEAF SIZE_MAX

typedef struct {
    size_t branches[2];
} inner_node;

typedef struct {
    hfl_allocator allocator;
    inner_node *nodes;
    size_t count;
    size_t capacity;
} code_tree;

static bool reserve_nodes(code_tree *tree, size_t more) {
    if (more <= tree->capacity - tree->count) {
        return true;
    }
    const size_t capacity = hfl_max(2 * tree->capacity, tree->count + more);
    inner_node *nodes = capacity <= SIZE_MAX / sizeof *nodes
                            ? hfl_allocate(&tree->allocator, capacity * sizeof *nodes)
                            : NULL;
    if (nodes == NULL) {
        return false;
    }
    if (tree->count > 0) {
        memcpy(nodes, tree->nodes, tree->count * sizeof *nodes);
    }
    hfl_release(&tree->allocator, tree->nodes);
    tree->nodes = nodes;
    tree->capacity = capacity;
    return true;
}

static size_t add_node(code_tree *tree) {
    tree->nodes[tree->count] = (inner_node){{VACANT, VACANT}};
    return tree->count++;
}

static hfl_status add_codeword(code_tree *tree, const char *bits) {
    const size_t length = bits != NULL ? strspn(bits, "01") : 0;
    if (length == 0 || bits[length] != '\0') {
        return HFL_ERROR_ARGUMENT;
    }
    if (!reserve_nodes(tree, length)) {
        return HFL_ERROR_MEMORY;
    }
    if (tree->count == 0) {
        add_node(tree);
    }
    size_t *branch = &tree->nodes[0].branches[bits[0] - '0'];
    for (size_t i = 1; i < length && *branch != LEAF; i++) {
        if (*branch == VACANT) {
            *branch = add_node(tree);
        }
        branch = &tree->nodes[*branch].branches[bits[i] - '0'];
    }
    if (*branch != VACANT) {
        return HFL_ERROR_NOT_PREFIX_FREE;
    }
    *branch = LEAF;
    return HFL_OK;
}

static bool clash(const char *a, const char *b) {
    while (*a != '\0' && *a == *b) {
        a++;
        b++;
    }
    return *a == '\0' || *b == '\0';
}

hfl_status hfl_code_check(hfl_code_verdict *verdict, const char *const *codewords, size_t count,
                          const hfl_allocator *allocator) {
    if (verdict == NULL || (count > 0 && codewords == NULL)) {
        return HFL_ERROR_ARGUMENT;
    }
    *verdict = (hfl_code_verdict){0};
    code_tree tree = {.allocator = hfl_allocator_or_default(allocator)};
    hfl_status status = HFL_OK;
    size_t next = 0;
    while (next < count && status == HFL_OK) {
        status = add_codeword(&tree, codewords[next++]);
    }
    hfl_release(&tree.allocator, tree.nodes);

    /* A binary tree has one leaf more than inner nodes exactly when no branch is vacant. */
    verdict->complete = status == HFL_OK && count == tree.count + 1;
    if (status == HFL_ERROR_NOT_PREFIX_FREE) {
        verdict->later = next - 1;
        while (!clash(codewords[verdict->earlier], codewords[verdict->later])) {
            verdict->earlier++;
        }
    }
    return status;
}
