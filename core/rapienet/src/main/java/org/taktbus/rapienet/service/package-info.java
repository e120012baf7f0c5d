/** Acyclic services of a running network. */
package org.taktbus.rapienet.service;
