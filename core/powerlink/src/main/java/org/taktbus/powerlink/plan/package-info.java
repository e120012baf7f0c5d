/** From what a user declares, or an existing configuration holds, to what the managing node runs. */
package org.taktbus.powerlink.plan;
