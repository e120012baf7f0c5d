/** The engine behind the API: plans, handles, and the parts of a running network. Protocols use only {@link Plans}. */
package org.taktbus.engine.runtime;
