/** A small online bank on an embedded server, and the contexts that test it in a browser. */
package org.djplus.bank;
