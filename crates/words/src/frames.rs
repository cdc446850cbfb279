//! Devices, frames and what is wrong with them.

catalogue! {
    NUMBERED = "{0} {1}", "{0} {1}";
    QUALIFIED = "{0} {1}", "{0}{1}";
    NUMBERED_QUALIFIED = "{0} {1} {2}", "{0} {1} {2}";
    LABELLED = "{0}: {1}", "{0}：{1}";
    BLOCK = "Block {0}", "蓄电池 {0}";
    BANK = "Bank at address {0}", "地址 {0} 的电池簇";
    FORMER_UNIT = "{0} ({1})", "{0}（{1}）";
    UNIT_REPLACED = "replaced", "已更换";
    UNIT_GONE = "no longer at this address", "已不在此地址";
    NEW_SENSOR = "New sensor (00)", "新传感器 (00)";
    ON_LINE = "{0} (line {1})", "{0}（线路 {1}）";

    SECOND = "s", "秒";
    SECONDS = "{0} s", "{0} 秒";
    MINUTES = "{0} min", "{0} 分钟";
    MINUTES_SECONDS = "{0} min {1} s", "{0} 分 {1} 秒";
    HOURS_MINUTES = "{0} h {1} min", "{0} 小时 {1} 分";
    DAYS_HOURS = "{0} d {1} h", "{0} 天 {1} 小时";

    WRONG = "{0} is {1}, expected {2}", "{0}为 {1}，应为 {2}";
    WRONG_LENGTH = "INFO has {0} characters, expected {1} by LENID", "INFO 有 {0} 个字符，按 LENID 应为 {1} 个";
    NOT_HEX = "Byte {0} is {1}, expected a hex digit", "第 {0} 字节为 {1}，应为十六进制字符";
    CUT = "Cut short after {0} bytes", "帧在 {0} 字节后中断";
    CUT_OF = "Cut short: {0} of {1} bytes", "帧不完整：应为 {1} 字节，仅有 {0} 字节";
    DAMAGED = "Damaged frame", "帧已损坏";

    REQUEST = "request", "请求";
    REPLY = "reply", "应答";
    REPORT = "report", "上报";
    ECHO = "request (echo)", "请求（回显）";

    READ = "Read: {0}", "读取：{0}";
    COMMAND = "Command {0}H", "命令 {0}H";
    REFUSED = "Refused with code {0}H: {1}", "被拒绝，返回码 {0}H：{1}";
    ACCEPTED = "accepted", "已接受";
    NO_RECORD = "no record", "无记录";
    NO_ALARMS = "no alarms", "无告警";
    STATUS_UNEXPLAINED = "status bytes in an unknown layout", "状态字节格式未知";
    PACKS = "{0} packs", "{0} 个电池组";
    RAW = "{0} bytes in an unknown layout", "{0} 字节，格式未知";
    UNKNOWN_DIALECT = "Unknown protocol variant (VER {0}, CID1 {1}): {2} bytes, no values", "未知协议（VER {0}，CID1 {1}）：{2} 字节，不给出数值";
    LONE_REPLY = "A reply with no request, and {0} commands fit it", "应答缺少请求，且符合 {0} 种命令";
    LONE_SHORT_REPLY = "A reply with no request, too short to tell what it answers", "应答缺少请求，且过短，无法判断对应的命令";
    NO_LAYOUT_FITS = "A reply that fits no known layout: {0} bytes, no values", "应答不符合任何已知格式：{0} 字节，不给出数值";

    WORDED = "{0} ({1})", "{0} ({1})";
    REGISTERS = "{0} from {1}H", "自 {1}H 起 {0} 个";
    CALLS_FOR = "register {0}H, which makes a JK pack send: {1}", "寄存器 {0}H，使 JK 电池组发送：{1}";
    AWAITING_PROOF = "may be {0}; values follow once the cells add up to the pack voltage", "可能是 {0}；单体电压之和与总电压核对一致后给出数值";
    UNPAIRED_REGISTERS = "no values: only its request would say which registers these are", "不给出数值：缺少请求，无法确定是哪些寄存器";
    UNKNOWN_MAP = "no values: no known map fits these registers, so they are shown raw", "不给出数值：这些寄存器不符合任何已知点表，按原始值显示";
    NO_CHECKSUM = "no checksum: the log has only the INFO of this reply", "无校验码：日志中只有该应答的 INFO";
    CHOSEN_FRAME = "Chosen frame", "所选帧";
    ROW_WITHOUT_VALUES = "No values in this row", "此行没有数值";
    UNNUMBERED = "no values: nothing says for sure which pack this is about", "不给出数值：无法确定属于哪个电池组";
    ALL_ZEROS = "no values: the reply is all zeros", "不给出数值：应答全为零";
    CELL_SUM_OFF = "no values: read as {0}, the cells add up to {1}, but the pack voltage is {2}", "不给出数值：按 {0} 解读，单体电压之和为 {1}，而总电压为 {2}";
    OUT_OF_RANGE = "no values: read as {0}, a figure is out of range ({1})", "不给出数值：按 {0} 解读，有数值超出范围（{1}）";
    ADDRESS_ASSUMED = "address assumed, as the acknowledgement is missing", "缺少确认帧，地址为推定";
    COMMAND_REFUSED = "the pack does not take this command", "电池组不接受该命令";
    TEXT_ONLY = "text with no values that Cellwire reads", "文本中没有 Cellwire 可读取的数值";
    GARBLED_ROWS = "cut or garbled rows, which give no values: {0}", "不完整或乱码、不给出数值的行：{0}";
    ASSUMED_10_MA_BY_MAP = "current taken as 10 mA; small packs with this map may count in 100 mA", "电流单位按 10 mA 计；使用该点表的小型电池组可能以 100 mA 计";
    MAYBE_TOTALS = "current and capacities may be the whole bank's", "电流和容量可能是整个电池簇的合计";

    BASIS_HEADER = "detected from VER and CID1", "依据 VER 和 CID1 判断";
    BASIS_LAYOUT = "detected from the reply's layout, and checked against the cell sum", "依据应答格式判断，并已用单体电压之和核对";
    BASIS_CELL_COUNT = "guessed from its 16 cells", "依据 16 串推测";
    BASIS_MAKER = "detected from the maker's name (51H)", "依据厂家名称 (51H) 判断";
    BASIS_CHOSEN = "set by hand", "手动设置";
    ASSUMED_10_MAH = "capacities taken as 10 mAh", "容量单位按 10 mAh 计";
    ASSUMED_MA = "current's unit assumed: 1 mA", "电流单位按 1 mA 推定";
    ASSUMED_10_MA = "current's unit assumed: 10 mA", "电流单位按 10 mA 推定";
    ASSUMED_100_MA = "current's unit assumed: 100 mA", "电流单位按 100 mA 推定";
    ASSUMED_MAH = "capacities taken as mAh", "容量单位按 mAh 计";
    ASSUMED_SIGN = "sign assumed", "符号为推定";
    OR_ELSE = "ambiguous: its bytes may also mean {0}", "有歧义：其字节也可能表示 {0}";
    ODD_SPARE = "a spare byte is not zero: the value may be wider than shown", "保留字节非零：实际数值可能更大";
    AMBIGUOUS = "ambiguous: its sign and width are assumed", "数值有歧义：符号和位宽为推定";
    MAYBE_ERROR_MARK = "firmware before V1.2 sends 999 as an error mark", "V1.2 之前的固件用 999 表示异常";
    UNKNOWN_FLAG = "unknown flag {0}, no value", "未知标志 {0}，无数值";
}
