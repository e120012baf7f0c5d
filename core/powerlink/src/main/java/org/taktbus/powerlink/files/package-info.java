/** POWERLINK's files: {@code network.toml}, concise configurations, openCONFIGURATOR projects and {@code xap.xml}. */
package org.taktbus.powerlink.files;
