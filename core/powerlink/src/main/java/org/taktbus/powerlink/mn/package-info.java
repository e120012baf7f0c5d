/**
 * The managing node. {@link org.taktbus.powerlink.mn.ManagingNode} runs the cycle and the network's state; under it the
 * isochronous phase and the asynchronous slot own the wire, and a supervisor walks each node through its steps.
 */
package org.taktbus.powerlink.mn;
