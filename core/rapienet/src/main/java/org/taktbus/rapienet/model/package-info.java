/** What a node holds, publishes and subscribes to. */
package org.taktbus.rapienet.model;
