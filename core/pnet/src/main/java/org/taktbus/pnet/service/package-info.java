/** Acyclic requests to a running network. */
package org.taktbus.pnet.service;
