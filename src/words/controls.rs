cellwire_words::catalogue! {
    LOCK_CONTROLS = "Lock controls", "锁定控制";
    LOCK_RETURNS = "They lock again after 5 idle minutes.", "闲置 5 分钟后自动锁定。";
    UNLOCK_CONTROLS = "Unlock controls", "解锁控制";
    LOCKED = "Locked: nothing is written.", "已锁定：不会写入任何内容。";
    SENT_ONCE = "It is sent once, then read back and logged.", "该命令只发送一次，随后回读并记录。";
    TYPE_TO_CONFIRM = "Type {0} to confirm", "输入 {0} 以确认";
    CONFIRM_AND_SEND = "Confirm and send", "确认并发送";
    ACTION_AND_OUTCOME = "{0}. {1}", "{0}。{1}";
    TIME =  "Time", "时间";
    LINE_HEAD = "Line", "线路";
    WRITE = "Write", "写入";
    OUTCOME = "Outcome", "结果";
    BYTES = "Bytes", "字节";
    WRITES_MADE = "Writes made", "已执行的写入";
}
