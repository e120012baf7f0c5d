/** What master and slave share of field device control (8.2) and its relationships (9.2). */
package org.taktbus.mechatrolink.fdc;
