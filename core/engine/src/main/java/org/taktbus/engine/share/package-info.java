/** The mapped file through which programs attach to a driver. The driver trusts nothing that it reads from it. */
package org.taktbus.engine.share;
