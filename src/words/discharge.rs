//! `#/discharge`.

cellwire_words::catalogue! {
    DISCHARGE = "Discharge", "放电测试";
    THE_TEST = "The test", "测试设置";
    WATCHES_ONLY = "Cellwire only watches: it controls no load, and writes nothing.", "Cellwire 只作监视：不控制负载，也不写入任何数据。";
    TESTED_LINE = "Battery on", "被测电池所在线路";
    BY_THE_CURRENT = "By the current", "按电流判断";
    AH = "Ah", "Ah";
    AH_A_PACK = "Ah a pack", "Ah/组";
    V_A_CELL = "V a cell", "V/单体";
    AMPS = "A", "A";
    AT_TEN_HOURS = "10-hour rate", "10 小时率";
    BY_DESIGN = "as designed", "按设计容量";
    THE_USUAL = "the usual", "常用值";
    AS_MEASURED = "as measured", "按实测";
    RATED_OF_PACKS = "Left empty, each pack's design capacity is used.", "留空则使用各电池组的设计容量。";
    MARK_BY_HAND = "Mark the start and the end by hand", "手动标记开始和结束";
    MARKED_START = "Start time", "开始时刻";
    MARKED_END = "End time", "结束时刻";
    FOUND_BY_ITSELF = "found by itself", "自动判断";
    MARK_START = "Mark the start", "标记开始";
    MARK_END = "Mark the end", "标记结束";
    MARKS_HINT = "The buttons take the time now, or in a log that of the chosen frame. Empty a field to remove its mark.", "按钮取当前时刻；在日志中则取所选帧的时刻。清空输入框即取消标记。";
    TRY_THE_SOUND = "Try the sound", "试听提示音";
    SOUND_IS_BLOCKED = "The browser has turned the sound off, so you will not hear a warning. Click anywhere on this page.", "浏览器已关闭声音，您将听不到警告。请点击本页面任意位置。";
    TURN_THE_SOUND_ON = "Turn the sound on", "打开声音";
    ON_LOAD_FOR = "On load for {0}", "已放电 {0}";
    KEEP_IN_FRONT = "Keep this tab in front during a test. To save memory, the browser may discard a hidden tab of a hosted page, and then nothing warns you. It does not discard the app when you open it from a file.", "测试期间请让本标签页保持在前台。为节省内存，浏览器可能丢弃在线页面的后台标签页，届时将不再有任何警告。从本地文件打开的程序不会被丢弃。";
    MUTE =  "Mute", "静音";
    SILENCE_IT = "Silence", "消音";
    SHOW_THE_TEST = "Show the test", "查看测试";
    BEFORE_THE_TEST = "Before the test", "测试前检查";
    PUT_THE_LOAD_ON = "Put the load on when ready: the test starts by itself.", "准备好后接入负载，测试将自动开始。";
    NO_DISCHARGE_YET = "No discharge yet", "尚无放电";
    DISCHARGE_HINT = "Connect to a string's sensors or to a bank, and put a load on it: a load bank, the site's own load, or the mains switched off. Or open a recording, or any log with times.", "连接电池串的传感器或电池簇后接入负载：假负载、站点实际负载或断开市电均可。也可打开巡检记录或任何带时间的日志。";
    NO_DISCHARGE_FOUND = "No discharge was found", "未发现放电";
    NO_DISCHARGE_HINT = "Neither the current nor the voltage shows one. If there was one, mark its start and its end by hand.", "电流和电压均未显示放电。若确有放电，请手动标记开始和结束。";
    LOG_HAS_NO_TIMES = "This log has no times", "此日志没有时间";
    NO_TIMES_HINT = "Ah cannot be counted without them. Log it again with a time on each line, or record it with Cellwire.", "没有时间便无法累计安时。请在每行加上时间后重新记录，或直接用 Cellwire 记录。";
    REHEARSE = "See a ten-hour test in a minute:", "用一分钟演示 10 小时放电测试：";
    REHEARSE_STRING = "Simulate a string", "模拟电池串";
    REHEARSE_BANK = "Simulate a bank", "模拟电池簇";
    WHICH_TEST = "Discharges found: {0}", "共发现 {0} 次放电";
    ON_LOAD = "on load", "放电中";
    EXPORT_TABLE = "Export the table", "导出表格";
    MORE_BELOW = "{0} more are in the table below.", "其余 {0} 个见下表。";
}
