/* The task `rooted`: optimal prices for a rooted cactus, by the paper's dynamic program.
 *
 *   cc -O2 -o rooted rooted.c
 *   cactoll grade --task rooted -- ./rooted
 *
 * In this task every name and amount is a JSON string, and the keys come in a fixed order. So the
 * program reads the strings in turn and ignores the punctuation. Amounts have at most two decimals,
 * and are kept exactly, in hundredths. A revenue can pass 64 bits, hence GCC's and Clang's __int128.
 */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { MOST = 256, LONGEST = 64 };
typedef __int128 money;
static const money IMPOSSIBLE = -((money)1 << 110); /* Stays negative whatever is added. */

static char names[MOST][LONGEST];
static int vertices, edges, ends[MOST][2];
static long long depths[MOST]; /* 0, the budgets and the fixed depths, in increasing order. */
static int candidates = 1;
static money best[MOST][MOST]; /* What a vertex and all below it can pay, for each of its depths. */
static int rank[MOST];         /* The chosen depth of each vertex, as a place in `depths`. */

/* A bridge or a cycle: its top, and its other vertices in order. Lower blocks come first. */
static struct block { int top, size, is_cycle, lower[MOST]; } blocks[MOST];
static int block_count;

static void require(int condition) {
    if (!condition) {
        fputs("the input is too large, or not a question of the task rooted\n", stderr);
        exit(1);
    }
}

/* The next string; NULL at the end of the input. */
static const char *next_string(void) {
    static char text[LONGEST];
    int c, length = 0;
    while ((c = getchar()) != '"')
        if (c == EOF) return NULL;
    while ((c = getchar()) != '"') {
        require(c != EOF && c != '\\' && length < LONGEST - 1);
        text[length++] = (char)c;
    }
    text[length] = '\0';
    return text;
}

static const char *value(void) {
    const char *text = next_string();
    require(text != NULL);
    return text;
}

static const char *value_of(const char *key) {
    require(strcmp(value(), key) == 0);
    return value();
}

static int vertex(const char *name) {
    for (int v = 0; v < vertices; v++)
        if (strcmp(names[v], name) == 0) return v;
    require(vertices < MOST);
    strcpy(names[vertices], name);
    return vertices++;
}

static long long hundredths(const char *text) {
    char *rest;
    long long amount = 100 * strtoll(text, &rest, 10);
    if (*rest == '.') rest++;
    for (int unit = 10; *rest; unit /= 10) {
        require(unit > 0 && *rest >= '0' && *rest <= '9');
        amount += unit * (*rest++ - '0');
    }
    return amount;
}

static long long candidate(long long depth) {
    int place = 0;
    while (place < candidates && depths[place] < depth) place++;
    if (place == candidates || depths[place] != depth) {
        require(candidates < MOST);
        memmove(depths + place + 1, depths + place, (size_t)(candidates++ - place) * sizeof *depths);
        depths[place] = depth;
    }
    return depth;
}

/* Fills `best` with what each vertex's own buyers pay, and returns the root. */
static int read_question(void) {
    static struct { int source, target; long long budget, count; } buyer[MOST];
    static struct { int vertex; long long depth; } fixed[MOST];
    int buyers = 0, fixed_count = 0;
    for (const char *name = value_of("edges"); strcmp(name, "buyers") != 0; name = value()) {
        require(edges < MOST);
        ends[edges][0] = vertex(name);
        ends[edges++][1] = vertex(value());
    }
    for (; strcmp(value(), "source") == 0; buyers++) { /* The key "task" ends the buyers. */
        require(buyers < MOST);
        buyer[buyers].source = vertex(value());
        buyer[buyers].target = vertex(value_of("target"));
        buyer[buyers].budget = candidate(hundredths(value_of("budget")));
        buyer[buyers].count = hundredths(value_of("count"));
    }
    require(strcmp(value_of("rooted"), "given") == 0);
    int root = vertex(value_of("root"));
    require(strcmp(value(), "fixed_depths") == 0);
    for (const char *name; (name = next_string()); fixed_count++) {
        require(fixed_count < MOST);
        fixed[fixed_count].vertex = vertex(name);
        fixed[fixed_count].depth = candidate(hundredths(value()));
    }
    for (int d = 0; d < candidates; d++) {
        for (int b = 0; b < buyers; b++)
            if (depths[d] <= buyer[b].budget)
                best[buyer[b].source + buyer[b].target - root][d] += (money)depths[d] * buyer[b].count;
        for (int f = 0; f < fixed_count; f++)
            if (depths[d] != fixed[f].depth) best[fixed[f].vertex][d] = IMPOSSIBLE;
    }
    return root;
}

/* Depth-first search. An edge to a vertex that is done closes a cycle, of which v is the top. */
static void find_blocks(int v, int arrival) {
    static int parent[MOST], on_cycle[MOST], state[MOST]; /* 0 unseen, 1 open, 2 done */
    state[v] = 1;
    for (int e = 0; e < edges; e++) {
        if (e == arrival || (ends[e][0] != v && ends[e][1] != v)) continue;
        int other = ends[e][0] + ends[e][1] - v;
        if (state[other] == 0) {
            parent[other] = v;
            find_blocks(other, e);
            if (!on_cycle[other]) blocks[block_count++] = (struct block){v, 1, 0, {other}};
        } else if (state[other] == 1) {
            for (int w = v; w != other; w = parent[w]) on_cycle[w] = 1;
        } else {
            struct block *cycle = &blocks[block_count++];
            *cycle = (struct block){v, 0, 1, {0}};
            for (int w = other; w != v; w = parent[w]) cycle->lower[cycle->size++] = w;
        }
    }
    state[v] = 2;
}

/* A path that hangs from a top: `length` vertices, from `first` on in steps of `step`. Sets
 * row[i][d] to the most that its vertices from the i-th on can pay, if none is above depth d. */
static void solve_arm(const int *first, int step, int length, money row[][MOST]) {
    memset(row[length], 0, sizeof row[length]);
    for (int i = length - 1; i >= 0; i--)
        for (int d = candidates - 1; d >= 0; d--) {
            row[i][d] = best[first[i * step]][d] + row[i + 1][d];
            if (d + 1 < candidates && row[i][d + 1] > row[i][d]) row[i][d] = row[i][d + 1];
        }
}

static void choose_arm(const int *first, int step, int length, money row[][MOST], int d) {
    for (int i = 0; i < length; i++) {
        while (best[first[i * step]][d] + row[i + 1][d] != row[i][d]) d++;
        rank[first[i * step]] = d;
    }
}

static money forth[MOST][MOST], back[MOST][MOST];

/* Without its unused edge a cycle is two arms, and the first has `split` vertices. */
static void solve_arms(const struct block *block, int split) {
    solve_arm(block->lower, 1, split, forth);
    solve_arm(block->lower + block->size - 1, -1, block->size - split, back);
}

int main(void) {
    static int split[MOST][MOST]; /* The best for each block, and each depth of its top. */
    int root = read_question();
    find_blocks(root, -1);

    for (int b = 0; b < block_count; b++) {
        const struct block *block = &blocks[b];
        money most[MOST];
        for (int s = block->size; s >= (block->is_cycle ? 0 : block->size); s--) {
            solve_arms(block, s);
            for (int d = 0; d < candidates; d++)
                if (s == block->size || forth[0][d] + back[0][d] > most[d]) {
                    most[d] = forth[0][d] + back[0][d];
                    split[b][d] = s;
                }
        }
        for (int d = 0; d < candidates; d++) best[block->top][d] += most[d];
    }

    for (int b = block_count - 1; b >= 0; b--) {
        const struct block *block = &blocks[b];
        int d = rank[block->top], s = split[b][d];
        solve_arms(block, s);
        choose_arm(block->lower, 1, s, forth, d);
        choose_arm(block->lower + block->size - 1, -1, block->size - s, back, d);
    }

    /* The difference of its ends' depths is also a safe price for a cycle's unused edge. */
    printf("{\"prices\": [");
    for (int e = 0; e < edges; e++) {
        long long price = llabs(depths[rank[ends[e][0]]] - depths[rank[ends[e][1]]]);
        printf("%s\"%lld/100\"", e ? ", " : "", price);
    }
    puts("]}");
    return 0;
}
