cellwire_words::catalogue! {
    NO_VISITS_STORED = "None yet. Every visit is saved here as it goes, once a device has answered.", "暂无。设备应答后，每次巡检都会自动保存于此。";
    STORED_VISITS = "Stored visits", "已保存的巡检";
    STORED_HERE_ONLY = "They are in this browser only, and go if its site data is cleared. An exported file opens on any laptop, under Decode.", "记录仅保存在此浏览器中，清除网站数据后即丢失。导出的文件可在任何电脑的“解码”中打开。";
    NOT_BEING_SAVED = "It is not being saved. Export it before you close the page.", "本次巡检未能保存，关闭页面前请先导出。";
    RECORDING_SINCE = "Recording since {0}", "自 {0} 起记录";
    THIS_VISIT = "This visit", "本次巡检";
    EXPORT_THIS_VISIT = "Export this visit", "导出本次巡检";
    DISCARD_WHAT_IS_NOT_SAVED = "Discard what is not saved", "放弃未保存的内容";
    DELETE_IT_FOR_GOOD = "Delete it for good?", "永久删除？";
    YES_DELETE = "Yes, delete", "确认删除";
    KEEP_IT = "Keep it", "保留";
    OPEN = "Open", "打开";
    EXPORT = "Export", "导出";
    USE_AS_BASELINE = "Use as baseline", "设为基准";
    DELETE = "Delete", "删除";
    NAME_OF_THE_VISIT = "Name of the visit", "巡检名称";
    SIMULATED = "simulated", "模拟";
    BEING_RECORDED = "being recorded", "正在记录";
    USE_NO_BASELINE = "Use no baseline", "不使用基准";
    OPENED_AS_BASELINE = "Take what was opened as baseline", "将已打开的内容设为基准";
    BASELINE_HINT = "With an earlier visit as the baseline, each block's resistance and each pack's capacity is compared with it, here and in the report.", "将以前的巡检设为基准后，每节单体的内阻和每个电池组的容量都会在此处和报告中与之比较。";
    BASELINE = "Baseline", "基准";
    VALUE = "Value", "项目";
    NOW = "Now", "当前";
    CHANGE = "Change", "变化";
    MATCHED = "Matched", "匹配方式";
}
