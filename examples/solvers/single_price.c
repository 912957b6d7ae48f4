/* The best one price to put on every edge, in floating point.
 *
 *   cc -O2 -o single_price single_price.c
 *   cactoll grade -- ./single_price
 *
 * The grader writes every name and number as a JSON string, and the keys in a fixed order. So
 * this program reads the strings in turn and ignores the punctuation.
 */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { MOST = 1 << 14, LONGEST = 128 };

static char names[MOST][LONGEST];
static int vertices, edges, buyers;
static int ends[MOST][2];
static struct { double budget, count; int hops; } buyer[MOST];

static void require(int condition) {
    if (!condition) {
        fputs("the input is too large, or not as the grader writes it\n", stderr);
        exit(1);
    }
}

/* The next string, with its escapes left as they are; NULL at the end of the input. */
static const char *next_string(void) {
    static char text[LONGEST];
    int c, length = 0, escaped = 0;
    while ((c = getchar()) != '"')
        if (c == EOF) return NULL;
    while ((c = getchar()) != '"' || escaped) {
        require(c != EOF && length < LONGEST - 1);
        escaped = c == '\\' && !escaped;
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

/* The fewest edges on a path between two vertices, or -1 if there is none. */
static int hops_between(int source, int target) {
    static int hops[MOST];
    for (int v = 0; v < vertices; v++) hops[v] = v == source ? 0 : -1;
    for (int round = 0, grew = 1; grew && hops[target] < 0; round++) {
        grew = 0;
        for (int e = 0; e < edges; e++)
            for (int side = 0; side < 2; side++)
                if (hops[ends[e][side]] == round && hops[ends[e][!side]] < 0) {
                    hops[ends[e][!side]] = round + 1;
                    grew = 1;
                }
    }
    return hops[target];
}

static void read_instance(void) {
    for (const char *name = value_of("edges"); strcmp(name, "buyers") != 0; name = value()) {
        require(edges < MOST);
        ends[edges][0] = vertex(name);
        ends[edges++][1] = vertex(value());
    }
    for (const char *key; (key = next_string()) && strcmp(key, "source") == 0;) {
        int source = vertex(value());
        int target = vertex(value_of("target"));
        require(buyers < MOST);
        buyer[buyers].budget = strtod(value_of("budget"), NULL);
        buyer[buyers].count = strtod(value_of("count"), NULL);
        buyer[buyers++].hops = hops_between(source, target);
    }
}

static double revenue_at(double price) {
    double revenue = 0;
    for (int b = 0; b < buyers; b++)
        if (buyer[b].hops > 0 && price <= buyer[b].budget / buyer[b].hops)
            revenue += price * buyer[b].hops * buyer[b].count;
    return revenue;
}

int main(void) {
    double best = 0, most = 0;
    read_instance();
    for (int b = 0; b < buyers; b++) {
        double price = buyer[b].hops > 0 ? buyer[b].budget / buyer[b].hops : 0;
        double revenue = revenue_at(price);
        if (revenue > most) {
            best = price;
            most = revenue;
        }
    }
    printf("{\"revenue\": %.17g, \"prices\": [", most);
    for (int e = 0; e < edges; e++) printf("%s%.17g", e ? ", " : "", best);
    puts("]}");
    return 0;
}
