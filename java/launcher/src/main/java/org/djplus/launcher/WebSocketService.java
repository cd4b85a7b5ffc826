package org.djplus.launcher;

import com.beust.jcommander.JCommander;
import com.beust.jcommander.ParameterException;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Proxy;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import org.djplus.graphwalker.internal.run.RunRecord;
import org.graphwalker.cli.Options;
import org.graphwalker.cli.commands.Online;
import org.graphwalker.cli.util.LoggerUtil;
import org.graphwalker.websocket.WebSocketServer;
import org.java_websocket.WebSocket;
import org.java_websocket.handshake.ClientHandshake;
import org.json.JSONObject;

/**
 * GraphWalker's WebSocket service, with the test's number on each step and the gaps on the last {@code hasNext}. It has
 * no hook for its answers, so it is given a stand-in for each connection.
 */
final class WebSocketService extends WebSocketServer {
    private final Map<WebSocket, WebSocket> standIns = new ConcurrentHashMap<>();

    private WebSocketService(int port) {
        super(port);
    }

    /** Empty for any other command line, and for a faulty one, which GraphWalker is left to explain. */
    static Optional<WebSocketService> askedFor(List<String> arguments) {
        Options options = new Options();
        Online online = new Online();
        JCommander parser = new JCommander(options);
        parser.addCommand("online", online);
        try {
            parser.parse(arguments.toArray(new String[0]));
            LoggerUtil.setLogLevel(LoggerUtil.Level.valueOf(options.debug.toUpperCase(Locale.ROOT)));
            boolean isAsked = parser.getParsedCommand() != null && !options.help && !options.version
                && online.service.equalsIgnoreCase(Online.SERVICE_WEBSOCKET);
            return isAsked ? Optional.of(new WebSocketService(online.port)) : Optional.empty();
        } catch (ParameterException | IllegalArgumentException faulty) {
            return Optional.empty();
        }
    }

    @Override
    public void onOpen(WebSocket socket, ClientHandshake handshake) {
        super.onOpen(standIns.computeIfAbsent(socket, this::standIn), handshake);
    }

    @Override
    public void onMessage(WebSocket socket, String message) {
        super.onMessage(standIns.get(socket), message);
    }

    @Override
    public void onClose(WebSocket socket, int code, String reason, boolean remote) {
        super.onClose(Optional.ofNullable(standIns.remove(socket)).orElse(socket), code, reason, remote);
    }

    private WebSocket standIn(WebSocket socket) {
        Class<?>[] types = {WebSocket.class};
        return (WebSocket) Proxy.newProxyInstance(types[0].getClassLoader(), types, (standIn, method, arguments) -> {
            if (method.getName().equals("send") && arguments[0] instanceof String) {
                arguments[0] = extended((String) arguments[0], (WebSocket) standIn);
            }
            try {
                return method.getName().equals("equals") ? standIn == arguments[0] : method.invoke(socket, arguments);
            } catch (InvocationTargetException e) {
                throw e.getCause();
            }
        });
    }

    private String extended(String answer, WebSocket standIn) {
        return Optional.ofNullable(getMachines().get(standIn)).flatMap(RunRecord::ifPlanned).map(record -> {
            JSONObject fields = new JSONObject(answer);
            return fields.has("elementId") ? Fields.withTest(answer, record)
                : fields.has("hasNext") ? Fields.withGaps(answer, record) : answer;
        }).orElse(answer);
    }
}
