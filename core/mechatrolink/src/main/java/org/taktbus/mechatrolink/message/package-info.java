/** Messages (8.3) and their relationship (9.3). */
package org.taktbus.mechatrolink.message;
