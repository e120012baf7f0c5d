/** Plans from files, for whichever protocols are installed. */
package org.taktbus.engine.files;
