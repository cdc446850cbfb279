//! Backup time, what to order, when to return, and what the owner signs.

catalogue! {
    // Backup time
    BACKUP_TIME = "Backup time", "后备时间";
    HOLDS = "Holds {0} at {1}", "负载 {1} 时可支撑 {0}";
    TIME_IS_LEFT = "On battery: {0} left at {1}", "电池供电中：负载 {1}，剩余 {0}";
    IS_NEEDED = "{0}; {1} are needed", "{0}；需要 {1}";
    HOURS_RANGE = "{0} to {1} h", "{0} 至 {1} 小时";
    MINUTES_RANGE = "{0} to {1} min", "{0} 至 {1} 分钟";
    IN_HOURS = "{0} h", "{0} 小时";
    IN_MINUTES = "{0} min", "{0} 分钟";
    NOT_TO_BE_RELIED_ON = "This battery cannot be relied on", "该电池不可靠，不能作为后备";
    NEEDS_A_RATING = "Enter the rated capacity under Site to get the backup time", "请在“站点”页输入额定容量以计算后备时间";
    TOO_LITTLE_BACKUP = "too little backup: {0}, and {1} are needed", "后备时间不足：{0}，需要 {1}";
    GIVES_NO_BACKUP = "cannot carry the site's load", "无法承担站点负载";
    DO_MORE_BACKUP = "Charge it and repair what is listed. If that is not enough, add capacity or reduce the load.", "请先充电并处理所列问题；若仍不足，请增加容量或减少负载。";
    DO_TEST_BACKUP = "Run a discharge test to narrow the range, or add capacity.", "请做放电测试以缩小范围，或增加容量。";

    // Its basis
    BY_THE_CHARGE = "From the charge that {0} of {1} packs report, minus a reserve.", "依据 {1} 个电池组中 {0} 个报告的电量，并扣除余量。";
    BY_THE_GAUGE = "From the charge that its gauge reports, minus a reserve.", "依据电量计报告的电量，并扣除余量。";
    BY_THE_TEST = "From its rating and its last discharge test.", "依据额定容量和上次放电测试。";
    BY_THE_RATING = "From its rating. No recent discharge test has measured its capacity.", "依据额定容量；近期没有放电测试实测容量。";
    BY_THE_DISCHARGE = "From the discharge that is under way.", "依据正在进行的放电。";
    LEFT_OUT_OF_IT = "Not counted: {0}.", "未计入：{0}。";
    IT_IS_NOT_FULL = "It is not known to be full.", "电池未必已充满。";
    LOAD_TRIPS_THEM = "The load is too high for the remaining packs, so their protection would switch them off.", "负载超过其余电池组的放电能力，会触发保护。";
    NOTHING_IS_LEFT = "No part of it is reliable.", "没有可依靠的部分。";
    WHEN_FULL = "When full: {0}.", "充满时：{0}。";
    WITHOUT = "If {0} drops out: {1}.", "若 {0} 退出：{1}。";
    NO_BACKUP = "no backup", "无后备";

    // Its arithmetic
    THE_ARITHMETIC = "How it is calculated", "计算过程";
    PACK_GIVES = "{0}: {1} reported, {2} counted", "{0}：报告 {1}，计入 {2}";
    CHARGE_OVER_LOAD = "{0} ÷ {1} is the high end, and {2} of that the low end.", "{0} ÷ {1} 为上限，其 {2} 为下限。";
    STRING_GIVES = "{0}: {1} × a health of {2} to {3}", "{0}：{1} × 健康度 {2} 至 {3}";
    LEAD_END = "{0} × {1} for that time × {2} for {3} ÷ {4} = {5}", "{0} × 时率系数 {1} × 温度系数 {2}（{3}）÷ {4} = {5}";

    // The order, and the next visit
    TO_ORDER = "To order", "需订购";
    NOTHING_TO_ORDER = "nothing", "无";
    ORDER_BLOCKS = "{0} × {1}, to replace what has failed: {2}. The rest of the string can stay.", "{1} × {0}，用于更换 {2}。这几节已失效，其余可继续使用。";
    ORDER_STRING = "{0}: a whole string, {1} × {2}. {3}", "{0}：整串更换，{2} × {1}。{3}";
    ORDER_PACKS = "{0} × {1}, for {2}. Capacity is lost, or a cell has failed.", "{1} × {0}，用于更换 {2}。容量不足或单体失效。";
    WORN_AS_A_WHOLE = "It is worn as a whole.", "整串已老化。";
    TOO_MANY_FAILED = "More than two blocks have failed, and the others will follow: {0}.", "已有两节以上失效，其余也将陆续失效：{0}。";
    PAST_HALF_ITS_LIFE = "It is past half its life, so new blocks would soon be as worn as the old ones. Failed: {0}.", "已过半寿命，新电池很快会被拖累。已失效：{0}。";
    A_BLOCK = "block", "蓄电池";
    A_PACK = "pack", "电池组";
    BOARDS_BATTERY = "battery of the power board", "电源板电池";
    NEXT_VISIT = "Next visit", "下次巡检";
    NEXT_DISCHARGE_TEST = "Next discharge test", "下次放电测试";
    GROUP_VISITS = "Next visit", "下次巡检";
    DAYS_AFTER_ACT = "Days after Act", "“处理”之后的天数";
    MONTHS_AFTER_WATCH = "Months after Watch or Unknown", "“关注”或“未知”之后的月数";
    MONTHS_AFTER_CLEAR = "Months after Clear", "“正常”之后的月数";
    AT_MOST = "at most", "最多";

    // Paperwork
    COMPANY = "Company", "公司";
    CUSTOMER = "Customer", "客户";
    JOB_NUMBER = "Job number", "工单号";
    VISUAL_CHECKS = "Visual checks", "外观检查";
    SWELLING = "Swelling", "鼓胀";
    LEAKS = "Leaks", "漏液";
    CORROSION = "Corrosion", "腐蚀";
    TERMINALS = "Terminals", "极柱连接";
    VENTILATION = "Ventilation", "通风";
    PASSED = "passed", "合格";
    FAILED = "failed", "不合格";
    NOT_LOOKED_AT = "not checked", "未检查";
    SEEN_ON_SITE = "The technician saw this on site.", "检测人员现场目视发现。";
    DO_DAMAGED = "Find the unit, take it out of service, and check the charger's voltage.", "请找出该电池并停止使用，同时检查充电电压。";
    DO_CLEAN = "Clean the terminals, and tighten them to the maker's torque.", "请清洁极柱，并按厂家规定的力矩紧固。";
    DO_VENTILATE = "Clear the vents, and check the fans and the cooling.", "请清理通风口，并检查风扇和空调。";
    ANNEX = "Annex: the detail", "附录：详细数据";

    // Claims and swaps
    CLAIM_SHEET = "Claim sheet", "索赔单";
    AGE = "Age", "已使用";
    FRAMES_BEHIND_IT = "The frames that show it", "相关原始报文";
    REPLACED_BY = "{0}: serial {1} replaced by serial {2}.", "{0}：序列号 {1} 已更换为序列号 {2}。";
    SWAP_AGREES = "Like its neighbours: {0}.", "与相邻电池组一致：{0}。";
    SWAP_DIFFERS = "Unlike its neighbours: {0}.", "与相邻电池组不一致：{0}。";
    SWAP_UNREAD = "Not compared: {0}.", "未比较：{0}。";
    SETTINGS = "Settings", "参数设置";
    HAS_CAPACITY = "{0}: {1} of its capacity", "{0}：容量 {1}";
    HAS_RISEN = "{0}: resistance {1}", "{0}：内阻 {1}";
}
