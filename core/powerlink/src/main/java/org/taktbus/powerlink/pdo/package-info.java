/** Process data: mapping entries, and copying between a payload and memory. */
package org.taktbus.powerlink.pdo;
