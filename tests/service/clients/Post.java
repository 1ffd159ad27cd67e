import java.io.ByteArrayInputStream;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpRequest.BodyPublishers;
import java.net.http.HttpResponse.BodyHandlers;
import java.nio.file.Files;
import java.nio.file.Path;

/** Posts a file in four ways with the default client, which offers HTTP/2, and prints each reply on a line. */
class Post {
    public static void main(String[] arguments) throws Exception {
        var client = HttpClient.newHttpClient();
        for (int i = 1; i < arguments.length; i += 2) {
            byte[] body = Files.readAllBytes(Path.of(arguments[i + 1]));
            var sized = BodyPublishers.ofByteArray(body);
            var chunked = BodyPublishers.ofInputStream(() -> new ByteArrayInputStream(body));
            for (var publisher : java.util.List.of(sized, chunked)) {
                for (boolean expect : new boolean[] {false, true}) {
                    var request = HttpRequest.newBuilder(URI.create(arguments[0]))
                        .header("Content-Type", arguments[i]).expectContinue(expect).POST(publisher).build();
                    System.out.write(client.send(request, BodyHandlers.ofByteArray()).body());
                    System.out.println();
                }
            }
        }
    }
}
