// The rig itself, driven by plain Web Serial calls.
import { hex } from "../devices/device.js";
import { ForeignMaster } from "../devices/foreign-master.js";
import { PaceBank } from "../devices/pace-bank.js";
import { PowerBoard } from "../devices/power-board.js";
import { SensorString } from "../devices/sensor-string.js";
import { expect, test } from "../support/fixtures.js";

/** Opens the chosen port, sends `request`, and closes it once `count` bytes have come. */
async function exchange(page, baudRate, request, count) {
  const heard = await page.evaluate(
    async ({ baudRate, request, count }) => {
      const port = await navigator.serial.requestPort();
      await port.open({ baudRate });
      const [reader, writer] = [port.readable.getReader(), port.writable.getWriter()];
      if (request.length > 0) await writer.write(new Uint8Array(request));
      const heard = [];
      while (heard.length < count) heard.push(...(await reader.read()).value);
      await Promise.all([reader.cancel(), writer.close()]);
      await port.close();
      return heard;
    },
    { baudRate, request: [...Buffer.from(request, "hex")], count },
  );
  return Buffer.from(heard);
}

test("each adapter has its own line, and a device hears only its own speed", async ({ startRig }) => {
  const { page, wires, choose } = await startRig({ adapters: 2 });
  const board = wires[0].attach(new PowerBoard({ reports: "none" }));
  const string = wires[1].attach(new SensorString());
  wires[1].echo = true;
  const request = "EB90F10200000000F316";

  expect(hex(await exchange(page, 115200, "AA55100000FF", 6))).toBe("55AA100000FF");
  choose(1);
  expect(hex(await exchange(page, 19200, request, 10))).toBe(request);
  expect(hex(await exchange(page, 9600, request, 20))).toBe(`${request}EB90F1020B000000FE16`);

  expect(board.writes).toMatchObject([{ hex: "AA55100000FF" }]);
  expect(string.requests).toMatchObject([{ hex: request, isWrite: false }]);
  expect(await wires[1].baud()).toBeNull();
});

test("a foreign master is frames at its own speed, and junk at another", async ({ rig }) => {
  rig.wire.attach(new ForeignMaster(new PaceBank({ link: "rs485" }), { periodMs: 100 }));
  expect((await exchange(rig.page, 9600, "", 500)).toString()).toContain("~25014642E00201FD30\r~25014600");
  expect((await exchange(rig.page, 19200, "", 200)).toString()).not.toContain("~");
  expect(rig.wire.sent).toEqual([]);
});

test("a profile outlives its rig", async ({ startRig }) => {
  const first = await startRig();
  await first.page.evaluate(() => localStorage.setItem("kept", "yes"));
  await first.close();
  const { page } = await startRig({ profile: first.profile });
  expect(await page.evaluate(async () => [localStorage.kept, (await navigator.serial.getPorts()).length])).toEqual([
    "yes",
    1,
  ]);
});

test("with throttling on, a new tab hides the app", async ({ startRig }) => {
  const { page, context } = await startRig({ throttling: true });
  await context.newPage();
  await expect.poll(() => page.evaluate(() => document.visibilityState)).toBe("hidden");
});
