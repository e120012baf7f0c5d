/** An HSE host: it finds devices, keeps a session with each, and makes requests. */
package org.taktbus.hse.host;
