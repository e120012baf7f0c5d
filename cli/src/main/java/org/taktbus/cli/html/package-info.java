/** Self-contained HTML reports: no script, nothing fetched, and all text escaped. */
package org.taktbus.cli.html;
