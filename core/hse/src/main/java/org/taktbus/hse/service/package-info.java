/** What a running HSE network offers through {@code Network.service}, beside its published values. */
package org.taktbus.hse.service;
