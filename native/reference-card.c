/*
 * A fieldbus card without hardware: the cards that open one file are on one network.
 *
 *   gcc -O2 -shared -fPIC -o libtakt-reference-card.so native/reference-card.c
 *
 * Like an ASIC it keeps the cycle and repeats a station's latest PDU whatever the host does, so a stalled program shows
 * as a watchdog error. The master's tick is at the start of a cycle and the others' in its middle. The file starts with
 * one octet for each address's commands and then one for its responses: 1 loses them, and 2 damages them.
 */
#define _POSIX_C_SOURCE 200809L
#include "takt-card.h"

#include <errno.h>
#include <fcntl.h>
#include <stdatomic.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/stat.h>
#include <time.h>
#include <unistd.h>

#define ADDRESSES 256
#define PDU 64
#define PATIENCE_NS 1000000000
#define READ_TRIES 64
#define ERROR_DAMAGED 1u

enum { COMMAND, RESPONSE };
enum { LOSE = 1, DAMAGE = 2 };
enum { EMPTY, FILLING, FILLED };

/* Two copies, so that a writer that is interrupted never keeps a reader from the one before. */
struct box {
    _Atomic uint32_t version;
    _Atomic uint32_t size; /* 0 while nobody sends */
    uint8_t pdu[2][PDU];
};

struct mailbox {
    _Atomic int32_t state;
    _Atomic int32_t listening;
    uint32_t sender;
    uint32_t length;
    uint8_t octets[TAKT_CARD_MAX_MESSAGE];
};

struct network {
    _Atomic uint8_t faults[2][ADDRESSES];
    _Atomic int64_t epoch_ns; /* 0 while no master runs */
    _Atomic int64_t cycle_ns;
    _Atomic int32_t event_driven;
    struct box boxes[2][ADDRESSES];
    struct mailbox mailboxes[ADDRESSES];
};

struct card {
    struct takt_card status;
    struct network *network;
    bool master;
    uint8_t sizes[ADDRESSES];
    bool own[ADDRESSES];
    bool listens[ADDRESSES];
    bool claimed[ADDRESSES];
    uint32_t seen[2][ADDRESSES];
    int32_t reads[2][ADDRESSES];
    int64_t epoch_ns;
    int64_t first_cycle;
    bool write_due;
    int32_t from, to, length;
    int64_t give_up_ns;
    uint8_t send[ADDRESSES][PDU];
    uint8_t receive[2][ADDRESSES][PDU];
    uint8_t outgoing[TAKT_CARD_MAX_MESSAGE];
    uint8_t incoming[TAKT_CARD_MAX_MESSAGE];
};

static int64_t now_ns(void) {
    struct timespec time;
    clock_gettime(CLOCK_MONOTONIC, &time);
    return time.tv_sec * INT64_C(1000000000) + time.tv_nsec;
}

int32_t takt_card_abi(void) { return TAKT_CARD_ABI; }

static struct network *map_network(const char *path, char *error) {
    struct stat found;
    void *memory = MAP_FAILED;
    int file = open(path, O_RDWR | O_CREAT | O_CLOEXEC, 0600);
    if (file >= 0 && fstat(file, &found) == 0) {
        if (!S_ISREG(found.st_mode) || (found.st_size != 0 && found.st_size != sizeof(struct network))) {
            snprintf(error, TAKT_CARD_TEXT, "the file holds something else; name a new one, as under /dev/shm");
            close(file);
            return NULL;
        }
        if (ftruncate(file, sizeof(struct network)) == 0) {
            memory = mmap(NULL, sizeof(struct network), PROT_READ | PROT_WRITE, MAP_SHARED, file, 0);
        }
    }
    if (memory == MAP_FAILED) {
        snprintf(error, TAKT_CARD_TEXT, "%s", strerror(errno));
    }
    if (file >= 0) {
        close(file);
    }
    return memory == MAP_FAILED ? NULL : memory;
}

struct takt_card *takt_card_open(const char *device, char error[TAKT_CARD_TEXT]) {
    struct card *card = calloc(1, sizeof *card);
    if (card == NULL) {
        snprintf(error, TAKT_CARD_TEXT, "out of memory");
        return NULL;
    }
    card->network = map_network(device, error);
    if (card->network == NULL) {
        free(card);
        return NULL;
    }
    card->status = (struct takt_card){
        .send = card->send[0],
        .receive = card->receive[0][0],
        .outgoing_message = card->outgoing,
        .incoming_message = card->incoming,
        .send_size = sizeof card->send,
        .receive_size = sizeof card->receive,
        .delivery = TAKT_CARD_ACKNOWLEDGED,
        .up = 1,
    };
    snprintf(card->status.description, TAKT_CARD_TEXT, "reference card on %s", device);
    return &card->status;
}

int32_t takt_card_start(struct takt_card *status, const struct takt_card_settings *settings,
                        char error[TAKT_CARD_TEXT]) {
    struct card *card = (struct card *)status;
    struct network *network = card->network;
    for (uint32_t i = 0; i < settings->node_count; i++) {
        if (settings->nodes[i].id >= ADDRESSES) {
            snprintf(error, TAKT_CARD_TEXT, "node %d has an extended address, and this card has none",
                     settings->nodes[i].id);
            return -1;
        }
    }
    card->master = settings->role == TAKT_CARD_C1_MASTER;
    card->listens[1] = card->master;
    card->listens[2] = settings->role == TAKT_CARD_C2_MASTER;
    for (uint32_t i = 0; i < settings->node_count; i++) {
        const struct takt_card_node *node = &settings->nodes[i];
        card->sizes[node->id] = node->pdu_size;
        card->own[node->id] = !node->monitored;
        card->listens[node->id] = !node->monitored && !card->master;
    }
    for (int address = 0; address < ADDRESSES; address++) {
        if (card->own[address]) {
            network->boxes[card->master ? COMMAND : RESPONSE][address].size = 0;
        }
        if (card->listens[address]) {
            network->mailboxes[address].state = EMPTY;
            network->mailboxes[address].listening = 1;
        }
        for (int way = COMMAND; way <= RESPONSE; way++) {
            card->seen[way][address] = network->boxes[way][address].version;
            card->reads[way][address] = TAKT_CARD_NOT_RECEIVED;
        }
    }
    status->cycle_ns = settings->cycle_ns;
    if (card->master) {
        network->cycle_ns = settings->cycle_ns;
        network->event_driven = settings->event_driven;
        network->epoch_ns = now_ns();
    }
    return 0;
}

/* What a cable would do: copies one box into the card's receive memory. */
static int32_t fetch(struct card *card, int way, int address, bool only_new) {
    struct box *box = &card->network->boxes[way][address];
    uint8_t fault = card->network->faults[way][address];
    for (int try = 0; try < READ_TRIES; try++) {
        uint32_t version = box->version;
        bool fresh = version != card->seen[way][address];
        memcpy(card->receive[way][address], box->pdu[version & 1], PDU);
        atomic_thread_fence(memory_order_acquire);
        if (box->version != version) {
            continue;
        }
        card->seen[way][address] = version;
        if (box->size != card->sizes[address] || fault == LOSE || (only_new && !fresh)) {
            break;
        }
        if (fault == DAMAGE) {
            card->status.errors |= ERROR_DAMAGED;
            return TAKT_CARD_FCS_ERROR;
        }
        return (way * ADDRESSES + address) * PDU;
    }
    return TAKT_CARD_NOT_RECEIVED;
}

static bool fetch_all(struct card *card, bool only_new) {
    bool any = false;
    for (int address = 0; address < ADDRESSES; address++) {
        for (int way = COMMAND; card->sizes[address] != 0 && way <= RESPONSE; way++) {
            if (!card->own[address] || way == (card->master ? RESPONSE : COMMAND)) {
                card->reads[way][address] = fetch(card, way, address, only_new);
                any |= card->reads[way][address] >= 0;
            }
        }
    }
    return any;
}

static void move_messages(struct card *card, int64_t now) {
    struct takt_card *status = &card->status;
    if (status->delivery == TAKT_CARD_PENDING) {
        struct mailbox *box = card->to < ADDRESSES ? &card->network->mailboxes[card->to] : NULL;
        int32_t empty = EMPTY;
        if (box != NULL && box->listening && atomic_compare_exchange_strong(&box->state, &empty, FILLING)) {
            memcpy(box->octets, card->outgoing, (size_t)card->length);
            box->sender = (uint32_t)card->from;
            box->length = (uint32_t)card->length;
            box->state = FILLED;
            status->delivery = TAKT_CARD_ACKNOWLEDGED;
        } else if (now > card->give_up_ns) {
            status->delivery = TAKT_CARD_FAILED;
        }
    }
    for (int address = 0; address < ADDRESSES && status->incoming_length == 0; address++) {
        struct mailbox *box = &card->network->mailboxes[address];
        if (card->listens[address] && box->state == FILLED) {
            memcpy(card->incoming, box->octets, TAKT_CARD_MAX_MESSAGE);
            status->incoming_sender = box->sender;
            status->incoming_receiver = (uint32_t)address;
            status->incoming_length = box->length;
            box->state = EMPTY;
        }
    }
}

int32_t takt_card_poll(struct takt_card *status) {
    struct card *card = (struct card *)status;
    if (card->write_due) {
        card->write_due = false;
        return TAKT_CARD_WRITE;
    }
    int64_t now = now_ns();
    move_messages(card, now);
    int64_t epoch = card->network->epoch_ns;
    int64_t period = card->network->cycle_ns;
    if (epoch == 0 || period <= 0) {
        return TAKT_CARD_NONE;
    }
    status->cycle_ns = period;
    if (card->network->event_driven) {
        return fetch_all(card, true) ? TAKT_CARD_EVENT : TAKT_CARD_NONE;
    }
    if (epoch != card->epoch_ns) {
        card->epoch_ns = epoch;
        card->first_cycle = status->cycle + 1;
    }
    int64_t elapsed = now - epoch - (card->master ? 0 : period / 2);
    if (elapsed < 0 || card->first_cycle + elapsed / period <= status->cycle) {
        return TAKT_CARD_NONE;
    }
    status->cycle = card->first_cycle + elapsed / period;
    status->lateness_ns = elapsed % period;
    fetch_all(card, false);
    card->write_due = true;
    return TAKT_CARD_READ;
}

int32_t takt_card_read_command(struct takt_card *status, int32_t node) {
    return ((struct card *)status)->reads[COMMAND][node];
}

int32_t takt_card_read_response(struct takt_card *status, int32_t node) {
    return ((struct card *)status)->reads[RESPONSE][node];
}

int32_t takt_card_claim(struct takt_card *status, int32_t node) {
    ((struct card *)status)->claimed[node] = true;
    return node * PDU;
}

void takt_card_commit(struct takt_card *status) {
    struct card *card = (struct card *)status;
    for (int address = 0; address < ADDRESSES; address++) {
        if (card->claimed[address]) {
            struct box *box = &card->network->boxes[card->master ? COMMAND : RESPONSE][address];
            uint32_t next = box->version + 1;
            atomic_thread_fence(memory_order_release);
            memcpy(box->pdu[next & 1], card->send[address], PDU);
            box->version = next;
            box->size = card->sizes[address];
            card->claimed[address] = false;
        }
    }
}

void takt_card_send_now(struct takt_card *status) { takt_card_commit(status); }

void takt_card_send_message(struct takt_card *status, int32_t from, int32_t to, int32_t length) {
    struct card *card = (struct card *)status;
    card->from = from;
    card->to = to;
    card->length = length;
    card->give_up_ns = now_ns() + PATIENCE_NS;
    status->delivery = TAKT_CARD_PENDING;
}

void takt_card_release_message(struct takt_card *status) { status->incoming_length = 0; }

void takt_card_close(struct takt_card *status) {
    struct card *card = (struct card *)status;
    if (card->master) {
        card->network->epoch_ns = 0;
    }
    for (int address = 0; address < ADDRESSES; address++) {
        if (card->own[address]) {
            card->network->boxes[card->master ? COMMAND : RESPONSE][address].size = 0;
        }
        if (card->listens[address]) {
            card->network->mailboxes[address].listening = 0;
        }
    }
    munmap(card->network, sizeof *card->network);
    free(card);
}
