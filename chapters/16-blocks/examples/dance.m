#import <Foundation/Foundation.h>
#include <stdio.h>

@interface Downloader : NSObject
@property (copy) void (^onDone)(void);
@end

Downloader *current;

@implementation Downloader
- (void)save { puts("saved"); }
- (void)start {
    __weak Downloader *weakSelf = self;
    self.onDone = ^{
        Downloader *strongSelf = weakSelf;
        if (!strongSelf) { puts("too late"); return; }
        current = nil;             // the last owner, but for strongSelf
        [strongSelf save];
    };
}
- (void)dealloc { puts("dealloc"); }
@end

int main(void) {
    void (^done)(void);
    @autoreleasepool {
        current = [[Downloader alloc] init];
        [current start];
        done = current.onDone;
    }
    done();
    done();
}
