/** What a running POWERLINK network offers through {@code Network.service}. */
package org.taktbus.powerlink.service;
