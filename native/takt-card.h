/*
 * What a fieldbus card's library implements, so that Takt's Type 24 application layer runs on the card.
 * docs/mechatrolink.md describes the services. This interface is Takt's own; no vendor has defined or approved it.
 *
 * One thread at a time calls the library for one card. From takt_card_start to takt_card_close every call comes from
 * the cycle thread, and must return at once: no sleep, no lock, no allocation.
 *
 * A node is a station address plus 256 times the extended address; 1 is the C1 master and 2 the C2 master.
 */
#ifndef TAKT_CARD_H
#define TAKT_CARD_H

#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

#define TAKT_CARD_ABI 1
#define TAKT_CARD_MAX_MESSAGE 4096
/* The octets of an error text or a description, with the final zero. */
#define TAKT_CARD_TEXT 256

enum { TAKT_CARD_C1_MASTER, TAKT_CARD_C2_MASTER, TAKT_CARD_SLAVE, TAKT_CARD_MONITOR };
enum { TAKT_CARD_NONE, TAKT_CARD_READ, TAKT_CARD_WRITE, TAKT_CARD_EVENT };
enum { TAKT_CARD_PENDING, TAKT_CARD_ACKNOWLEDGED, TAKT_CARD_FAILED };
enum { TAKT_CARD_FULL = -1, TAKT_CARD_NOT_RECEIVED = -1, TAKT_CARD_FCS_ERROR = -2 };

/* The card's status. The library owns it and all that it points to, and may keep its own fields behind it. */
struct takt_card {
    /* Set by takt_card_start at the latest, and constant from there. They may be the card's dual-port or DMA memory. */
    uint8_t *send;
    const uint8_t *receive;
    uint8_t *outgoing_message; /* TAKT_CARD_MAX_MESSAGE octets */
    const uint8_t *incoming_message;
    uint32_t send_size;
    uint32_t receive_size;

    /* Brought up to date by takt_card_poll. */
    int64_t cycle;            /* the number of the transmission cycle of the last READ or WRITE; it only rises */
    int64_t cycle_ns;         /* the transmission cycle in force */
    int64_t lateness_ns;      /* from that cycle's tick to now */
    int32_t delivery;         /* of the last message sent */
    uint32_t incoming_length; /* 0 while no message is waiting */
    uint32_t incoming_sender;
    uint32_t incoming_receiver;
    uint32_t errors; /* the card's own bits; the library sets them, Takt reports and clears them */
    uint32_t up;     /* 1 while the network is attached; another thread reads it */

    char description[TAKT_CARD_TEXT]; /* UTF-8, set by takt_card_open */
};

struct takt_card_node {
    uint16_t id;
    uint8_t pdu_size;
    uint8_t monitored; /* 0: this station drives or plays it; 1: it only reads its PDUs */
};

/* Valid during takt_card_start. */
struct takt_card_settings {
    int32_t role;
    int32_t event_driven; /* of a C1 master; the others follow what they hear */
    int64_t cycle_ns;     /* the transmission cycle; for all but a C1 master, the one to assume at first */
    const struct takt_card_node *nodes;
    uint32_t node_count;
};

/* Gives TAKT_CARD_ABI. Later versions of Takt keep loading a library of this version. */
int32_t takt_card_abi(void);

/* Opens the card that a text of the library's own choosing names. Gives NULL and a reason in `error` if it cannot. */
struct takt_card *takt_card_open(const char *device, char error[TAKT_CARD_TEXT]);

/* Resets the card, applies the settings, measures delays and starts. Gives 0, or -1 and a reason. May take its time. */
int32_t takt_card_start(struct takt_card *card, const struct takt_card_settings *settings, char error[TAKT_CARD_TEXT]);

/* The next signal: in each transmission cycle a READ and then a WRITE, or EVENT in the event-driven mode. */
int32_t takt_card_poll(struct takt_card *card);

/* The offset in `receive` of a node's PDU, valid until the next poll; or NOT_RECEIVED or FCS_ERROR. */
int32_t takt_card_read_command(struct takt_card *card, int32_t node);
int32_t takt_card_read_response(struct takt_card *card, int32_t node);

/* The offset in `send` at which Takt is to encode a node's PDU; or FULL. */
int32_t takt_card_claim(struct takt_card *card, int32_t node);

/* Hands over all that has been claimed: for this cycle, or to be sent at once in the event-driven mode. */
void takt_card_commit(struct takt_card *card);
void takt_card_send_now(struct takt_card *card);

/* Starts to send `outgoing_message`, and sets `delivery` to PENDING. In the end it must become one of the others. */
void takt_card_send_message(struct takt_card *card, int32_t from, int32_t to, int32_t length);

/* Frees `incoming_message`, and sets `incoming_length` to 0. */
void takt_card_release_message(struct takt_card *card);

/* Stops the card and its DMA, and frees everything. Called once, also if the card has never been started. */
void takt_card_close(struct takt_card *card);

#ifdef __cplusplus
}
#endif

#endif
