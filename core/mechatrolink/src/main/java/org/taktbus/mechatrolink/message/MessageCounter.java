package org.taktbus.mechatrolink.message;

/** Counters of messages. */
enum MessageCounter {
    MESSAGES_SENT,
    MESSAGES_RECEIVED,
    MESSAGES_UNDELIVERED,
    /** Responses that nobody waited for, or that were ready too late. */
    MESSAGES_DROPPED
}
