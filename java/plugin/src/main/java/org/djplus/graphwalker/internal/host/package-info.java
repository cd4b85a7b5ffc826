/** Each workaround for GraphWalker, with the behaviour that forces it. Not an API: it changes with any release. */
package org.djplus.graphwalker.internal.host;
