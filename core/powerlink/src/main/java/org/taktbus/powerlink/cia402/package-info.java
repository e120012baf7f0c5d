/** The CiA 402 drive profile in cyclic data: the controller's side, and a simulated drive. Not API. */
package org.taktbus.powerlink.cia402;
