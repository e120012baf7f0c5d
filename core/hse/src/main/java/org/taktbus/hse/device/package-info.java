/** An HSE device: its sessions, and the objects behind the FMS services. */
package org.taktbus.hse.device;
