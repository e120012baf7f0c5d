/** The controlled node. A {@link CnStation} plays any number of {@link ControlledNode}s on one link. */
package org.taktbus.powerlink.cn;
