/** What a running Type 24 network offers through {@code Network.service}, and the types that go with it. */
package org.taktbus.mechatrolink.service;
