/** The data link that the application layer stands on, for those who bring their own. */
package org.taktbus.pnet.link;
