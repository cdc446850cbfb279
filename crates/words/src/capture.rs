//! Reading captures and recordings, and exporting them.

catalogue! {
    TOO_LARGE = "This input is larger than the limit of {0} MB. Split it, and open one part at a time.", "输入内容超过 {0} MB 的上限。请拆分后逐个打开。";
    TOO_MANY_FRAMES = "This input has more than {0} million frames. Split it, and open one part at a time.", "输入内容超过 {0} 百万帧。请拆分后逐个打开。";
    UNPACKS_TOO_LARGE = "This recording unpacks to more than the limit of {0} MB, so it was not opened.", "该记录解压后超过 {0} MB 的上限，因此未打开。";
    NEWER_RECORDING = "This recording is from a newer version of Cellwire (format {0}; this one reads format {1}). Open it with the newer version.", "该记录来自更新版本的 Cellwire（格式 {0}，当前版本可读取格式 {1}）。请用新版本打开。";
    NOTHING_WHOLE = "This recording is cut or damaged, and no part of it is whole. Copy or export it again.", "该记录不完整或已损坏，没有可读取的部分。请重新复制或导出。";

    RECORDING_CUT = "The recording is cut short: all after its first {0} is missing.", "记录不完整：前 {0} 之后的内容缺失。";
    RECORDING_GAP = "The recording is damaged: the part from {0} to {1} after its start is missing.", "记录已损坏：开始后 {0} 至 {1} 的部分缺失。";
    RECORDING_GAPS = "The recording is damaged in {0} places. The first missing part is from {1} to {2} after its start.", "记录有 {0} 处损坏。第一处缺失为开始后 {1} 至 {2}。";
    RECORDING_STRAY = "{0} bytes of the file could not be read.", "文件中有 {0} 字节无法读取。";
    RECORDING_REST = "All that is whole is shown.", "完整的部分均已显示。";

    RECORDING = "Cellwire recording", "Cellwire 记录";
    DEMO_RECORDING = "Cellwire recording of the demo", "Cellwire 演示记录";
    PLAIN_TEXT = "text", "文本";
    RAW_BYTES = "raw bytes", "原始字节";
    HEX = "hex bytes", "十六进制字节";
    SWAPPED_WORDS = "hex words, low byte first", "十六进制字（低字节在前）";
    DECIMAL = "decimal bytes", "十进制字节";
    OCTAL = "octal bytes", "八进制字节";
    BITS = "binary digits", "二进制数字";
    FRAMES_AS_TEXT = "~ frames as text", "文本形式的 ~ 帧";
    CONSOLE_TEXT = "a console's text", "控制台文本";
    ESCAPES = "characters with escapes", "带转义的字符";
    BASE64 = "Base64", "Base64";
    TABLE = "a table of one byte a row", "每行一个字节的表格";
    MISREAD = "text saved in the wrong encoding", "以错误编码保存的文本";
    OFFSETS = "offsets", "偏移地址";
    TEXT_COLUMN = "a text column", "字符列";
    WRAPPED = "wrapped lines joined", "已合并折行";
    DIRECTIONS = "directions", "收发方向";
    RELATIVE_TIMES = "elapsed times", "相对时间";
    TIMES_OF_DAY = "times of day", "时刻";
    DATES_AND_TIMES = "dates and times", "日期和时间";
    TABLE_OF_VALUES = "a table of values", "数值表格";
    CLOCKS_CHANGED = "the clocks changed: all times are by the clock of the first line", "期间时钟有调整（如夏令时）：所有时间均按首行的时钟显示";
    YEAR_ASSUMED = "no year: the dates are taken to be of the last 12 months", "没有年份：日期按最近 12 个月处理";
    NEWEST_FIRST = "The newest line is at the top. The log was read from its end.", "最新的一行在最前面，已按相反顺序读取。";
    PIECES_SORTED = "Pieces that were put into the order of their times: {0}.", "已按时间顺序重排的片段：{0}。";
    OVERLAP_DROPPED = "Pieces overlap. Repeated records, which count only once: {0}.", "片段有重叠。重复出现、只计一次的记录：{0}。";
    CLOCK_STEPS = "The clock steps back, as after a reboot (steps: {0}, the first at line {1}). Each step is a break, and no time is counted for it.", "时钟有回跳（如重启所致），共 {0} 处，第一处在第 {1} 行。每处均视为中断，不计时间。";
    TABLES_DROPPED = "Console tables that were not read in full: {0}. The list of problems gives each reason.", "未能完整读取的控制台表格：{0}。原因见问题列表。";
    DATE_QUESTION = "The date {0} can be read in more than one way. Until you choose, only the times of day are shown.", "日期 {0} 有多种读法。选择之前只显示时刻。";
    DATE_MEANS = "The date means", "该日期是";
    CR_RESTORED = "lost CRs restored: {0}", "已补回丢失的 CR：{0}";
    CASE_RESTORED = "lower-case frames read as upper case: {0}", "按大写读取的小写帧：{0}";
    DUPLICATES_DROPPED = "frames shown twice, counted once: {0}", "重复显示、只计一次的帧：{0}";

    ON_LINE = "Line {0}: {1}", "第 {0} 行：{1}";
    AT_FRAME = "Frame {0}: {1}", "第 {0} 帧：{1}";
    AFTER_FRAME = "After frame {0}: {1}", "第 {0} 帧之后：{1}";
    AT_START = "At the start: {0}", "开头：{0}";
    SKIPPED_ONE = "1 byte belongs to no frame", "1 字节不属于任何帧";
    SKIPPED = "{0} bytes belong to no frame", "{0} 字节不属于任何帧";
    MORE_PROBLEMS = "And {0} more.", "另有 {0} 处。";

    LOOKS_MODBUS = "This is Modbus RTU, but it gave no values. Those need each request with its reply, a known map, and cells that add up to the pack voltage. Each frame says what it lacks, and shows its registers.", "这是 Modbus RTU，但未得出数值。需要成对的请求和应答、已知的点表，且单体电压之和与总电压一致。每一帧都会说明缺少什么，并显示其寄存器。";
    LOOKS_WRONG_SPEED = "This looks like a capture at the wrong speed. Capture again at 9600 or 115200 baud, 8N1, and check that A and B are not swapped.", "这看起来是波特率错误时抓取的数据。请用 9600 或 115200 波特率、8N1 重新抓取，并检查 A、B 线是否接反。";
    LOOKS_NO_HEX = "There is no hex in this text. Paste bytes such as 7E 32 35 or EB 90, or frames that start with ~.", "文本中没有十六进制数据。请粘贴 7E 32 35 或 EB 90 这样的字节，或以 ~ 开头的帧。";
    LOOKS_BARE_INFO = "This looks like the INFO of a pack's replies, without the frame around it: the ~ and 12 digits in front, and the 4-digit checksum behind. Without those the maker cannot be told and nothing can be verified, so no value is given. Log the whole frames, from ~ on.", "这看起来是电池组应答中的 INFO，缺少外层帧：前面的 ~ 和 12 位字符，以及后面的 4 位校验和。缺少它们便无法判断厂家，也无法校验，因此不给出数值。请从 ~ 开始记录完整的帧。";
    LOOKS_CONSOLE = "These bytes are readable text, as from a console port, with no frames in it. Check which port was captured.", "这些字节是可读文本（如控制台接口的输出），其中没有帧。请检查抓取的是哪个接口。";
    LOOKS_DOCUMENT = "This is an archive, a document or a picture. Unpack the log, or copy its text, and open that.", "这是压缩包、文档或图片。请解压出日志或复制其中的文本后再打开。";
    LOOKS_UNKNOWN = "There are bytes, but none starts a known frame (7E, 7C, EB 90, AA 55, 55 AA or Modbus). Check the speed and the device's protocol, and that the capture is whole.", "有字节数据，但没有已知的帧头（7E、7C、EB 90、AA 55、55 AA 或 Modbus）。请检查波特率、设备协议以及抓取的数据是否完整。";
    EMPTY_RECORDING = "Nothing was sent or received during this visit.", "本次巡检期间没有收发任何数据。";
}
