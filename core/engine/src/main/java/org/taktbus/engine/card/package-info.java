/** The port behind which a Type 24 data link stands, such as a vendor's fieldbus card. */
package org.taktbus.engine.card;
