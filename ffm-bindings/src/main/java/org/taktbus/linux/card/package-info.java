/** A fieldbus card's library, as {@code native/takt-card.h} describes it. */
package org.taktbus.linux.card;
