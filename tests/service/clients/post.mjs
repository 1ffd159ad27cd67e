// Posts each file sized and chunked, and prints each reply on a line. fetch cannot send Expect.
import { readFileSync } from "node:fs";

const [url, ...rest] = process.argv.slice(2);
for (let i = 0; i < rest.length; i += 2) {
  const bytes = readFileSync(rest[i + 1]);
  for (const body of [bytes, new Blob([bytes]).stream()]) {
    const response = await fetch(url, { method: "POST", headers: { "Content-Type": rest[i] }, body, duplex: "half" });
    console.log(await response.text());
  }
}
