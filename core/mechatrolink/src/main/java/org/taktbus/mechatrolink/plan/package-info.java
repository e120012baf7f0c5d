/** The roles as the engine runs them. */
package org.taktbus.mechatrolink.plan;
