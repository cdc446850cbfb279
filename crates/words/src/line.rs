//! Finding devices, the state of a line, and writes.

// What a line is doing.
catalogue! {
    OPENING = "Opening the port", "正在打开端口";
    LISTENING = "Listening at {0} baud for another master", "正在以 {0} 波特率监听是否有其他主机";
    LISTENING_WARILY = "Heard something that may be another master. Listening at {0} baud before anything is sent.", "线路上可能有另一台主机。正在以 {0} 波特率监听，暂不发送任何数据。";
    LISTENING_ONLY = "Listening only, at {0} baud. Nothing is sent.", "仅监听（{0} 波特率），不发送任何数据。";
    TRYING_PACK = "Trying {0} packs at address {1}, {2} baud", "正在尝试 {0} 电池组：地址 {1}，{2} 波特率";
    WAKING = "The pack may be asleep. Waking it: up to {0} s more", "电池可能处于休眠状态，正在唤醒：最多还需 {0} 秒";
    TRYING_SENSOR = "Trying a sensor at address {0}, {1} baud", "正在尝试传感器：地址 {0}，{1} 波特率";
    TRYING_BOARD = "Trying the power board at {0} baud", "正在以 {0} 波特率尝试电源板";
    NOTHING_FOUND = "No device found so far. {0}", "尚未发现设备。{0}";
    NOTHING_OVERHEARD = "No frames heard so far. Listening only, now at {0} baud: most devices speak only when a master asks.", "尚未收到任何帧。仅监听，当前 {0} 波特率：多数设备只在主机询问时才应答。";
    POLLING_PACKS = "Polling packs at {1} baud: {0} found", "正在以 {1} 波特率轮询电池组：已发现 {0} 个";
    POLLING_BANK = "Polling through the cabled pack at {1} baud: {0} found", "正在经直连电池组以 {1} 波特率轮询：已发现 {0} 个";
    POLLING_SENSORS = "Polling sensors at {1} baud: {0} found", "正在以 {1} 波特率轮询传感器：已发现 {0} 个";
    POLLING_BOARD = "Polling the power board at {0} baud", "正在以 {0} 波特率轮询电源板";
    READY_FOR_SENSORS = "Ready for new sensors. Start commissioning under Sensors.", "已准备好接入新传感器。请在“传感器”页开始编址。";
    AWAITING_A_SENSOR = "Waiting for a sensor to be powered. It will get address {0}.", "正在等待传感器上电，其地址将设为 {0}。";
    UNANSWERED = "No answer for {0}", "已有 {0} 无应答";
    OTHER_MASTER = "Another master is polling this bus at {0} baud, so nothing is sent. The views show what is overheard.", "另一台主机正以 {0} 波特率轮询此总线，因此不发送任何数据。页面显示的是监听到的内容。";
    MODBUS_MASTER = "Another master is using Modbus RTU on this bus at {0} baud, so nothing is sent.", "另一台主机正以 {0} 波特率在此总线上使用 Modbus RTU，因此不发送任何数据。";
    CONTROLLER_LINK = "This is the line between the board's two controllers, at {0} baud. Listening only: nothing is sent.", "这是电源板两个控制器之间的线路（{0} 波特率）。仅监听，不发送任何数据。";
    UNREADABLE_TRAFFIC = "Something is sending on this line that cannot be read. It may be another master, so nothing is sent.", "线路上有无法识别的数据，可能来自另一台主机，因此不发送任何数据。";
    SHARING_THE_BUS = "Sending although another master was heard. Collisions can make it lose its batteries.", "已检测到其他主机，但仍在发送。总线冲突可能使该主机与电池失去通信。";
    LOST = "The adapter is unplugged", "适配器已拔出";

    SEARCHING = "Searching: {0} of {1} tries", "正在查找：{0} / {1}";
    LOCATING = "Checking the packs' addresses: {0} of {1}", "正在核对电池组地址：{0} / {1}";
    SCANNING = "Scanning addresses: {0} of {1}", "正在扫描地址：{0} / {1}";
    SURVEYING = "Testing resistance: {0} of {1} blocks done", "正在测量内阻：已完成 {0} / {1} 节";
    TESTING = "Testing the resistance of block {0}", "正在测量蓄电池 {0} 的内阻";
    TASK_DROPPED = "This was stopped before its end, because the line was interrupted. Start it again. {0}.", "线路中断，该任务未完成即停止，请重新开始。{0}。";
    READING_SETTINGS = "Reading settings: {0} of {1}", "正在读取参数：{0} / {1}";
    READING_HISTORY = "Reading the history of pack {0}: {1} records so far", "正在读取电池组 {0} 的历史记录：已读 {1} 条";
}

// What was heard, and what to check.
catalogue! {
    HEARD_AT = "At {0} baud: {1}.", "{0} 波特率：{1}。";
    HEARD_SILENCE = "silence", "无任何数据";
    HEARD_ECHO = "only our own echo", "只有本机请求的回显";
    HEARD_JUNK = "unreadable data that forms no frame", "乱码，无法组成帧";
    HEARD_WRONG_SPEED = "unreadable data that looks like another speed", "乱码，像是波特率不符";
    HEARD_LINE_ERRORS = "line errors (framing, parity or overrun)", "线路错误（帧错误、校验错误或溢出）";
    HEARD_CONSOLE = "a console whose tables Cellwire cannot read", "一个控制台，但 Cellwire 无法读取其表格";
    HEARD_TEXT = "plain text", "普通文本";
    HEARD_DAMAGED = "damaged frames", "损坏的帧";
    HEARD_MODBUS = "Modbus RTU", "Modbus RTU";
    HEARD_REFUSAL = "a pack that refuses with code {0}H", "电池组拒绝请求，返回码 {0}H";
    HEARD_UNKNOWN = "frames of an unknown protocol variant (VER {0}, CID1 {1})", "未知协议的帧（VER {0}，CID1 {1}）";

    CHECK_SILENCE = "Check that the device is awake (hold a pack's button for 3 to 6 s). Check that the adapter matches the socket (RS232, RS485 or TTL), and check the cable's pins. Try swapping A and B, or TX and RX. A JK may not answer on an idle bus: listen on the bus between its packs. For a sleeping Huawei, choose its maker.", "请确认设备已唤醒（按住电池组按键 3 至 6 秒）、适配器与接口类型一致（RS232、RS485 或 TTL），并核对线序。可尝试对调 A、B 或 TX、RX。极空 (JK) 在空闲总线上可能不应答，请改为监听电池之间的总线。华为电池休眠时，请选定厂家。";
    CHECK_ECHO = "The adapter hears itself, so it works, but no device answers. Check that the device is awake, that A and B are not swapped, and that TX is not bridged to RX.", "适配器能收到自己的数据，说明其工作正常，但没有设备应答。请确认设备已唤醒、A 和 B 未接反、TX 与 RX 未短接。";
    CHECK_JUNK = "Unreadable data comes from noise or from another protocol. Check the ground wire and the terminating resistor, and that A and B are not swapped. Keep the cable away from power cables.", "乱码来自干扰或其他协议。请检查地线、A 和 B 是否接反以及总线终端电阻，并使线缆远离动力线。";
    CHECK_WRONG_SPEED = "The device probably uses a speed that was not tried. Look it up in its manual and set the speed by hand. Swapped A and B can look the same.", "设备的波特率可能不在已尝试的范围内。请查阅其手册并手动设置波特率。A、B 接反也会有同样现象。";
    CHECK_LINE_ERRORS = "Line errors mean a wrong speed or parity, or a TTL adapter on an RS232 socket. Check the device's line settings (8N1 is needed) and the adapter's kind.", "线路错误说明波特率或校验位不符，或把 TTL 适配器接到了 RS232 接口。请核对设备的串口参数（须为 8N1）和适配器类型。";
    CHECK_TEXT = "This looks like a console port, but not that of Pylontech or Pytes. Move the cable to the device's RS232 or RS485 data socket.", "这像是控制台接口，但不是 Pylontech 或 Pytes 的。请把线缆改接到设备的 RS232 或 RS485 通信接口。";
    CHECK_DAMAGED = "The speed is right, but the frames arrive damaged. Check the ground wire and the termination, and whether two devices share an address.", "波特率正确，但收到的帧已损坏。请检查地线和终端电阻，并确认没有两台设备地址相同。";
    CHECK_MODBUS = "These Modbus registers fit no known map, so no values are shown. Use the pack's RS232 socket, or save the log and send it with the pack's make and model.", "这些 Modbus 寄存器不符合任何已知的寄存器表，因此不显示数值。请改用电池组的 RS232 接口，或保存日志，连同电池组的品牌和型号一起反馈。";
    CHECK_REFUSAL = "A pack hears the requests, so the wiring and the speed are right. Check its address switches and the protocol that this socket is set to.", "电池组能收到请求，说明接线和波特率正确。请检查其地址拨码以及此接口所设的协议。";
    CHECK_UNKNOWN = "The wiring and the speed are right, but this pack's layout is not known, so no values are shown. Save the log and send it with the pack's make and model.", "接线和波特率正确，但该电池组的数据格式未知，因此不显示数值。请保存日志，连同电池组的品牌和型号一起反馈。";
    CHECK_MASTER = "Cellwire can show only what that master asks for, and the controls do not work. To get the rest, use another socket, such as a pack's RS232.", "只能显示该主机所查询的内容，且无法执行控制。如需其他数据，请改用它未占用的接口，例如电池组的 RS232。";
    CHECK_ONLY_MASTER = "No readable answer to it has been heard yet. If that lasts, check that the devices are awake, and see the Traffic view for what it asks.", "尚未听到可识别的应答。若持续如此，请确认设备已唤醒，并在通信视图中查看主机的请求。";
    CHECK_SEVERAL_NEW = "Replies from address 00 are damaged, because several new sensors answer at once. Give them their addresses under Commissioning, and power them one at a time.", "地址 00 的应答是乱码：有多个新传感器同时应答。请在“新传感器编址”中逐个上电并设定地址。";
    CHECK_UNANSWERED = "Check the cable at the device's end, and that the device has not gone to sleep. Polling goes on.", "请检查设备端的线缆，并确认设备未进入休眠。轮询仍在继续。";
    CHECK_UNSCANNED = "The scan was cancelled, so devices may be missing. Scan again to get a verdict.", "扫描已取消，可能有设备尚未发现。请重新扫描以得出结论。";
    CHECK_LOST = "Plug it in again, and polling resumes by itself. If it does not, choose the adapter again.", "重新插入后会自动恢复轮询。若未恢复，请重新选择适配器。";
}

// Why something is not done.
catalogue! {
    LOCKED = "The controls are locked. Unlock them first.", "控制已锁定，请先解锁。";
    LOCKED_AGAIN = "The controls are locked again: {0}. Check where the cable is before you unlock them.", "控制已重新锁定：{0}。解锁前请确认线缆所接的设备。";
    DOUBT_SILENCE = "the device stopped answering", "设备曾停止应答";
    DOUBT_OTHER_EQUIPMENT = "another device answers now", "现在应答的是另一台设备";
    DOUBT_OTHER_MASTER = "something else is sending on this line", "线路上有其他设备在发送";
    WRONG_WORD = "Nothing was sent. Type {0} to confirm this.", "未发送。请输入 {0} 以确认。";
    OUTDATED = "Nothing was sent: the line has changed since this was shown. Check the device and ask again.", "未发送：线路状态在确认期间已改变。请核对设备后重新操作。";
    SILENT = "This line only listens, so nothing can be sent.", "此线路处于仅监听状态，无法发送。";
    NOT_CONNECTED = "No device is being polled on this line. Wait until one is found.", "此线路上没有正在轮询的设备，请等待发现设备。";
    NO_SUCH_DEVICE = "That device does not answer on this line. Check its address and its cable.", "该设备在此线路上无应答。请检查其地址和线缆。";
    RELAYED = "On RS232 this reaches the cabled pack only. Move the cable to that pack, or use RS485.", "通过 RS232 只能操作直连的电池组。请把线缆改接到该电池组，或改用 RS485。";
    UNSUPPORTED = "No device on this line is known to take that command safely, so it is not sent.", "无法确认此线路上的设备能安全接受该命令，因此不发送。";
    BUSY = "The line is busy with commissioning, a resistance test or earlier commands. Let that finish, or cancel it.", "线路正忙于地址设定、内阻测量或先前的命令。请等待其完成或将其取消。";
    ADDRESS_RESERVED = "That address is reserved: 241 (F1) is the monitor, 255 (FF) is all sensors, and 0 marks a new one.", "该地址为保留地址：241 (F1) 是监测装置，255 (FF) 是广播，0 表示新传感器。";
    ADDRESS_TAKEN = "Address {0} is taken. Choose a free one.", "地址 {0} 已被占用，请选择空闲地址。";
    EMPTY_RANGE = "The last address must not be lower than the first.", "结束地址不能小于起始地址。";
    HAS_AN_ID = "This sensor already has an ID of its own, so the ID is not changed.", "该传感器已有唯一的 ID，因此不作更改。";
    ID_UNFIT = "Enter an ID from 1 to 4294967294 that no other sensor has.", "请输入 1 至 4294967294 之间、且未被其他传感器使用的 ID。";
    TARGET_OUT_OF_RANGE = "The target must be 1.8 to 2.5 V for 2 V blocks, or 10 to 15 V for 12 V blocks.", "目标电压须为 1.8 至 2.5 V（2 V 电池）或 10 至 15 V（12 V 电池）。";
    TARGET_UNFIT = "That target does not fit the measured blocks. Choose one near their median; 6 V blocks cannot be balanced.", "该目标电压与实测电池不符。请选择接近中位数的值；6 V 电池不支持均衡。";
    CLOCK_OUT_OF_RANGE = "A pack holds the years 2000 to 2099. Check the laptop's clock.", "电池组只支持 2000 至 2099 年。请检查电脑的时钟。";
    NOT_A_READ = "These bytes are not a known read, so they need the controls unlocked and a confirmation.", "这些字节不是已知的读命令，须解锁控制并确认后才能发送。";
    NOT_ALLOWED = "The maker does not document this write, so it is never sent.", "这些字节不是厂家文档中的写命令，因此不会发送。";
}

// Writes: what is done, what follows, and what became of it.
catalogue! {
    ALL_SENSORS = "All sensors", "全部传感器";
    CHARGE_ON = "switch the charge MOSFET on", "开启充电 MOSFET";
    CHARGE_OFF = "switch the charge MOSFET off", "关闭充电 MOSFET";
    DISCHARGE_ON = "switch the discharge MOSFET on", "开启放电 MOSFET";
    DISCHARGE_OFF = "switch the discharge MOSFET off", "关闭放电 MOSFET";
    SET_CLOCK = "set the clock to {0}", "将时钟设为 {0}";
    GIVE_ADDRESS = "give it address {0}", "将地址设为 {0}";
    GIVE_ADDRESSES = "New sensors: give them addresses {0} to {1}", "新传感器：依次设定地址 {0} 至 {1}";
    SET_ID = "set the ID to {0}", "将 ID 设为 {0}";
    CHANGE_ADDRESS = "change the address to {0}", "将地址改为 {0}";
    RESET_ADDRESSES = "reset every address to 0", "将所有地址重置为 0";
    BALANCE = "balance toward {0}", "按目标电压 {0} 均衡";
    RAIL_ON = "switch rail {0} ({1}, {2}) on", "开启电源通道 {0}（{1}，{2}）";
    RAIL_OFF = "switch rail {0} ({1}, {2}) off", "关闭电源通道 {0}（{1}，{2}）";
    RAIL_NAMED = "“{0}”, {1}", "“{0}”，{1}";
    EITHER = "{0} or {1}", "{0} 或 {1}";
    BOOT_NOTICE = "send the boot-complete notice", "发送开机完成通知";

    THEN_CHARGES = "The pack can be charged again.", "电池组将恢复充电。";
    THEN_NO_CHARGE = "The pack takes no charge until this is switched on again.", "重新开启之前，电池组将无法充电。";
    THEN_DISCHARGES = "The pack's terminals become live, and it feeds the load.", "电池组端子将带电，并向负载供电。";
    THEN_NO_DISCHARGE = "The pack stops feeding the load. Equipment that depends on it loses power.", "电池组将停止向负载供电，依赖它的设备会断电。";
    THEN_ALARM_SHOWN = "The pack signals its alarms this way from now on.", "此后电池组将以这种方式提示告警。";
    THEN_ALARM_HIDDEN = "The pack no longer signals its alarms this way, so people on site may miss one.", "电池组将不再以这种方式提示告警，现场人员可能无法察觉。";
    THEN_LIMITED = "The pack may limit its charge current, and then charges more slowly.", "电池组可能限制充电电流，充电将变慢。";
    THEN_UNLIMITED = "The pack no longer limits its charge current. A strong charger may trip its protection.", "电池组将不再限制充电电流，大电流充电可能触发保护。";
    THEN_OTHER_GEAR = "The limiter's charge current changes. On 4850/48100 packs high is 10 A and low is 5 A.", "充电限流值将改变。4850/48100 电池组的高档为 10 A，低档为 5 A。";
    THEN_NEW_TIME = "The pack uses this time for its history from now on. Earlier records keep their times.", "此后电池组按此时钟记录历史，已有记录的时间不变。";
    THEN_COMMISSIONED = "Each sensor that you power on this bus gets the next address. Power one at a time, and wait for the beep. This ends when the controls lock, when the port is lost, or after 5 minutes with no sensor.", "此总线上每个上电的传感器将依次获得下一个地址。请逐个上电，听到提示音后再接下一个。控制锁定、端口断开或 5 分钟内没有传感器上电时，编址即结束。";
    THEN_NEW_ID = "The sensor gets this ID, and keeps its address and its history.", "该传感器将使用此 ID，其地址和历史数据不变。";
    SET_ID_IS_INFERRED = "The maker does not document this request (30H). Its layout is inferred from the reply to 50H. Cellwire reports success only if the sensor then reads back the new ID.", "厂家文档未给出此请求（30H）的格式，其格式是根据 50H 的应答推断的。只有回读到新 ID，Cellwire 才报告成功。";
    ADDRESSES_SKIPPED = "These addresses are in use or reserved, and will be skipped: {0}.", "以下地址已被占用或为保留地址，将被跳过：{0}。";
    THEN_ADDRESSED_NOW = "Any sensor that was powered in the last 3 seconds takes this address.", "最近 3 秒内上电的传感器都将采用该地址。";
    THEN_MOVED = "The sensor answers at the new address only. Whatever polls it at the old one loses it.", "该传感器将只在新地址应答，按旧地址轮询的系统将无法找到它。";
    THEN_ALL_NEW = "Every sensor on this bus loses its address. Each must then be powered again and commissioned, one by one. This cannot be undone.", "此总线上的所有传感器都将丢失地址，之后须逐个重新上电并设定地址。此操作无法撤销。";
    THEN_BALANCES = "The sensors drain the blocks that are above the target. The command is repeated every 5 minutes until you stop it or the controls lock, and they go on for up to 10 minutes after that.", "传感器将对高于目标电压的电池放电。命令每 5 分钟重发一次，直到停止或控制锁定；停止后传感器最多还会继续 10 分钟。";
    THEN_BALANCES_ONCE = "The sensors drain the blocks that are above the target for 10 minutes. No command stops them.", "传感器将对高于目标电压的电池放电 10 分钟，没有命令可以中止。";
    THEN_POWERED = "The equipment on this rail is powered at once.", "此电源通道上的设备将立即上电。";
    THEN_UNPOWERED = "The equipment on this rail loses power at once, with no shutdown.", "此电源通道上的设备将立即断电，不经过关机流程。";
    THEN_BOOTED = "The board assumes that its host has started, and older firmware begins its regular reports. This cannot be undone.", "电源板将认为主控已启动，旧版固件会开始周期上报。没有命令可以撤销。";

    INTERLOCK_DISCHARGING = "The pack is discharging, so it will refuse to switch its charge MOSFET off.", "电池组正在放电，将拒绝关闭充电 MOSFET。";
    INTERLOCK_DISCHARGE_OFF = "The discharge MOSFET is off. If it was switched off by command, the pack will refuse this.", "放电 MOSFET 已关闭。若是被强制关闭的，电池组将拒绝此操作。";
    INTERLOCK_CHARGING = "The pack is charging, so it will refuse to switch its discharge MOSFET off.", "电池组正在充电，将拒绝关闭放电 MOSFET。";
    INTERLOCK_CHARGE_OFF = "The charge MOSFET is off. If it was switched off by command, the pack will refuse this.", "充电 MOSFET 已关闭。若是被强制关闭的，电池组将拒绝此操作。";
    CARRIES_LOAD = "The pack is feeding a load right now.", "该电池组正在向负载供电。";
    LAST_PACK = "No other pack on this line is known to have its discharge MOSFET on. The site loses its backup: if the mains fails, the load goes down.", "此线路上没有其他已知放电 MOSFET 开启的电池组。站点将失去后备电源：市电一旦中断，负载即断电。";
    TARGET_DRAINS = "{0} of {1} blocks are above this target, and will be drained by up to {2}.", "{1} 节中有 {0} 节高于该目标电压，将被放电，最多降低 {2}。";
    TARGET_BELOW_ALL = "{1} of {1} blocks are above this target, even the lowest at {0}: every block will be drained.", "{1} 节全部高于该目标电压，最低的也有 {0}：所有电池都将被放电。";
    TARGET_ABOVE_ALL = "0 of {1} blocks are above this target, so none will be drained. The highest is at {0}.", "{1} 节中没有高于该目标电压的，不会有电池被放电。最高的为 {0}。";
    MAY_DRAIN_MORE = "The scan is not finished. Blocks that have not been found yet may be drained too.", "扫描尚未完成。尚未发现的电池也可能被放电。";
    SHARED_ADDRESS = "Replies from this address come garbled. If two sensors share it, both will move: disconnect one first.", "该地址的应答是乱码。若有两个传感器共用此地址，两者都会被修改：请先断开其中一个。";
    SCAN_UNFINISHED = "The scan is not finished. The address is checked first, and nothing is written if it is taken.", "扫描尚未完成。写入前会先检查该地址，若已被占用则不写入。";
    RAIL_FEEDS_CONTROLLER = "By the schematic this rail feeds the board's own controller, which then cannot switch it on again.", "按原理图，此电源通道为电源板自身的控制器供电，关闭后将无法再通过命令开启。";
    RAILS_MAY_BE_SWAPPED = "The maker's document has rail 3 as 3V3 SYS and rail 4 as 12V SYS; the schematic has them the other way round. This may switch either. Without 3V3 SYS the reports stop.", "厂家文档中电源通道 3 为 3V3 SYS、电源通道 4 为 12V SYS，而原理图中两者相反，实际动作的可能是其中任一路。3V3 SYS 关闭后上报将停止。";

    OUTCOME_SENT = "Sent; the outcome is not yet known", "已发送，结果尚未确定";
    OUTCOME_CONFIRMED = "Done, and confirmed by reading back", "已完成，并已回读确认";
    OUTCOME_ACCEPTED = "Accepted, not read back", "设备已接受，未回读";
    OUTCOME_BROADCAST = "Sent to all sensors, which do not reply", "已广播，传感器不作应答";
    OUTCOME_REFUSED = "Refused with code {0}H: {1}", "被拒绝，返回码 {0}H：{1}";
    OUTCOME_CONTRADICTED = "Sent, but the device does not read back as asked. Check its state.", "已发送，但回读结果与要求不符。请检查设备状态。";
    OUTCOME_UNKNOWN = "Outcome unknown: no reply. It is not sent again. Check the device.", "结果未知：无应答。不会重发，请检查设备。";
    OUTCOME_AS_ASKED = "Outcome unknown: no reply. Read again, the device is as asked.", "结果未知：无应答。重新读取后，设备状态与要求一致。";
    OUTCOME_UNCHANGED = "Outcome unknown: no reply. Read again, the device is not as asked.", "结果未知：无应答。重新读取后，设备状态与要求不符。";
    OUTCOME_NOT_SENT = "Not sent: the address was taken, or the device or the line changed first", "未发送：地址已被占用，或设备、线路状态已改变";
    OUTCOME_WITHDRAWN = "Not sent: {0}. Check where the cable is.", "未发送：{0}。请确认线缆所接的设备。";
    REFUSED_CHARGE_OFF = "a pack keeps its charge MOSFET on while it is discharging, or while its discharge MOSFET is forced off", "正在放电或放电 MOSFET 被强制关闭时，无法关闭充电 MOSFET";
    REFUSED_DISCHARGE_OFF = "a pack keeps its discharge MOSFET on while it is charging, or while its charge MOSFET is forced off", "正在充电或充电 MOSFET 被强制关闭时，无法关闭放电 MOSFET";
}

// Makers.
catalogue! {
    BY_PACE = "{0}", "沛城 {0}";
    BY_JK = "{0}", "极空 {0}";
    BY_JBD = "{0}", "嘉佰达 {0}";
    BY_DALY = "{0}", "达锂 {0}";
    BY_HUAWEI = "{0}", "华为 {0}";
    BY_GROWATT = "{0}", "古瑞瓦特 {0}";
}

// The composer.
catalogue! {
    PACKS_OF = "Packs: {0}", "电池组：{0}";
    SENSORS = "Sensors and monitor", "传感器与监测装置";
    BOARD = "Power board", "电源板";
    ENTER_NUMBER = "{0}: enter a whole number from {1} to {2}.", "{0}：请输入 {1} 至 {2} 的整数。";
    ENTER_CHOICE = "{0}: choose one from the list.", "{0}：请从列表中选择。";
    ENTER_TIME = "Enter a time from 2000 to 2099, such as 2026-03-01 08:30:00.", "请输入 2000 至 2099 年之间的时间，例如 2026-03-01 08:30:00。";
}
